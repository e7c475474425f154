import { UTC, type TimeZone } from '../../../platform/time-zone.ts';
import { Fault } from '../errors.ts';
import { parseDate } from '../format/date-parser.ts';
import { ACCURACIES, formatIso, type IsoStyle } from '../format/iso.ts';
import { zoneNamed } from '../format/settings.ts';
import { toInteger } from '../runtime/arithmetic.ts';
import { Moment, MOMENT, NUMBER, type MomentKind } from '../runtime/values.ts';
import { plain, taking, type Builtin, type Builtins, type Call } from './call.ts';

const STEPS_PER_DATE = 20;

const fromKind = (kind: MomentKind): [string, Builtin][] => [
  [kind, { arity: [0, 1], takesKey: true, run: (call) => toMoment(call, kind) }],
  [`${kind}_if_unknown`, plain((call) => call.targetAs(MOMENT))],
  [`number_to_${kind}`, plain((call) => new Moment(toInteger(call.targetAs(NUMBER)), kind))],
];

/** `?iso(zone)`, `?iso_utc` and `?iso_local`, each with an accuracy and with or without the offset. */
const ISO_BUILTINS = ACCURACIES.flatMap((accuracy) =>
  [true, false].flatMap((showsOffset): [string, Builtin][] => {
    const suffix = (accuracy === 's' ? '' : `_${accuracy}`) + (showsOffset ? '' : '_nz');
    const iso = (call: Call, zone: TimeZone): string => toIso(call, { zone, accuracy, showsOffset });
    return [
      [`iso${suffix}`, taking(1, 1, (call) => iso(call, zoneNamed(call.string(0), call.budget)))],
      [`iso_utc${suffix}`, plain((call) => iso(call, UTC))],
      [`iso_local${suffix}`, plain((call) => iso(call, call.context.settings.zone))],
    ];
  }),
);

export const DATE_BUILTINS: Builtins = Object.fromEntries([
  ...fromKind('date'),
  ...fromKind('time'),
  ...fromKind('datetime'),
  ...ISO_BUILTINS,
]);

/** Parses a string, or keeps one part of a date-time. */
function toMoment(call: Call, kind: MomentKind): Moment {
  const { context } = call;
  const value = call.target();
  if (value instanceof Moment) {
    if (call.argumentCount > 0) throw new Fault('This is a date already: format it with ?string');
    if (value.kind !== kind && value.kind !== 'datetime') throw new Fault(`A ${value.kind} cannot become a ${kind}`);
    return new Moment(value.time, kind);
  }
  const text = context.toText(value);
  const format = call.string(0, context.settings.formats[kind]);
  call.budget.spend(STEPS_PER_DATE + format.length + text.length);
  return parseDate(text, format, kind, context.settings);
}

function toIso(call: Call, style: IsoStyle): string {
  const moment = MOMENT.from(call.target());
  if (!moment) throw new Fault(`?${call.node.name} needs a date: add ?datetime first`);
  call.budget.spend(STEPS_PER_DATE);
  return formatIso(moment, { ...style, showsOffset: style.showsOffset && moment.kind !== 'date' });
}
