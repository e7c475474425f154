import { groupBy, sortedBy } from '../../collections.ts';
import { isStandard, type Option, type Value } from '../ast.ts';
import type { Extension } from '../names/scope.ts';
import { normalDefaultNumber, normalOptionNumber } from '../numbers.ts';
import { isNumberType } from '../scalars.ts';
import { mergeValues, nestedValue } from './merge.ts';

export interface OptionContext {
  /** Finds the `extend` field that declares a custom option. */
  readonly declarationOf: (name: string) => Extension | undefined;
  /** The type of the field that has the options, if a field does. */
  readonly fieldType: string | undefined;
}

export function normalizeOptions(options: readonly Option[], context: OptionContext): readonly Option[] {
  if (options.length === 0) return options;
  const uses = groupBy(options, (option) => (option.custom ? context.declarationOf(option.name) : undefined));
  const normal = [...uses].flatMap(([declaration, group]) =>
    declaration ? declaredOptions(declaration, group) : group.map((option) => undeclaredOption(option, context)),
  );
  return sortedBy(normal, ({ name }) => name);
}

function declaredOptions({ scope, field }: Extension, uses: readonly Option[]): Option[] {
  const values = uses.map((use) => normalValue(nestedValue(use)));
  const merged = field.label === 'repeated' ? undefined : mergeValues(values);
  return (merged ? [normalValue(merged)] : values).map((value) => ({
    name: scope.fullName,
    custom: true,
    path: [],
    value,
  }));
}

function undeclaredOption(option: Option, { fieldType }: OptionContext): Option {
  const { value } = option;
  if (fieldType === undefined || !isStandard(option, 'default')) return { ...option, value: normalValue(value) };
  const isNumber = value.kind === 'word' && isNumberType(fieldType);
  return isNumber ? { ...option, value: { kind: 'word', text: normalDefaultNumber(value.text) } } : option;
}

function normalValue(value: Value): Value {
  switch (value.kind) {
    case 'word':
      return { kind: 'word', text: normalOptionNumber(value.text) };
    case 'list':
      return { kind: 'list', items: value.items.map(normalValue) };
    case 'aggregate':
      return { kind: 'aggregate', entries: new Map(sortedBy(value.entries, ([key]) => key).flatMap(normalEntry)) };
    default:
      return value;
  }
}

/** Drops an empty list, and unwraps a list of one. */
function normalEntry([key, value]: [string, Value]): [string, Value][] {
  if (value.kind !== 'list' || value.items.length > 1) return [[key, normalValue(value)]];
  return value.items.flatMap((only) => normalEntry([key, only]));
}
