/** Puts a mismatch into words, always from the old schema to the new, whichever of the two is the reader. */

import type { CompatibilityOptions, Finding } from '../../format.ts';
import type { SchemaNode } from '../model/nodes.ts';
import { fieldPath, listOf, quote } from '../phrases.ts';
import type { Cause, EntryProblem, Location, Mismatch, Side } from './mismatch.ts';
import { describeMember, describeNode } from './type-phrases.ts';

/** A longer path keeps only its end. */
const MAX_PATH_LENGTH = 2000;

const STRUCTURAL_KINDS = new Set<SchemaNode['kind']>(['combo', 'enum', 'const']);

type Direction = CompatibilityOptions['direction'];
type Wording = Pick<Finding, 'change' | 'fix'>;
type Step = NonNullable<Location>;
type CauseOf<Kind> = Extract<Cause, { kind: Kind }>;

interface View {
  /** Such as `field address.zip`, or `the schema`. */
  readonly subject: string;
  /** Such as `address.zip`, or `the schema`. */
  readonly name: string;
  /** The side that is the new schema. */
  readonly newSide: Side;
  readonly isInTuple: boolean;
}

export function toFinding(mismatch: Mismatch, direction: Direction): Finding {
  let { location, cause } = mismatch;
  while (cause.kind === 'nested') ({ location, cause } = cause.inner);
  const view = viewOf(stepsTo(location), cause, direction);
  return { errorType: mismatch.errorType, path: pathOf(stepsTo(mismatch.location)), ...wordingOf(cause, view) };
}

function stepsTo(location: Location): Step[] {
  const steps: Step[] = [];
  for (let step = location; step !== undefined; step = step.parent) steps.push(step);
  return steps.reverse();
}

function pathOf(steps: readonly Step[]): string {
  let path = '';
  for (const { keyword, key } of steps.toReversed()) {
    path = `/${key === undefined ? keyword : `${keyword}/${String(key).slice(-MAX_PATH_LENGTH)}`}${path}`;
    if (path.length > MAX_PATH_LENGTH) return `#/…${path.slice(-MAX_PATH_LENGTH)}`;
  }
  return `#${path || '/'}`;
}

function viewOf(steps: readonly Step[], cause: Cause, direction: Direction): View {
  const last = steps.at(-1);
  // The last step of these is the keyword that changed, which the wording names by itself.
  const endsInKeyword = cause.kind === 'subschema' && last?.key === undefined;
  const field = (endsInKeyword ? steps.slice(0, -1) : steps).reduce(extendField, '');
  return {
    subject: field === '' ? 'the schema' : `${field.startsWith('[') ? 'item' : 'field'} ${field}`,
    name: field || 'the schema',
    newSide: direction === 'backward' ? 'reader' : 'writer',
    isInTuple: typeof last?.key === 'number',
  };
}

function extendField(field: string, { keyword, key }: Step, index: number, steps: readonly Step[]): string {
  // The fields of a dependency's schema belong to the same object as the field that has the dependency.
  if (keyword === 'dependencies' && index < steps.length - 1) return field;
  if (typeof key === 'string') return fieldPath(field, key);
  if (['items', 'additionalItems', 'unevaluatedItems'].includes(keyword)) return `${field}[${key ?? ''}]`;
  return ['additionalProperties', 'unevaluatedProperties'].includes(keyword) ? fieldPath(field, '*') : field;
}

function wordingOf(cause: Exclude<Cause, { kind: 'nested' }>, view: View): Wording {
  switch (cause.kind) {
    case 'keyword':
      return keywordWording(cause.keyword, inTime(cause, view, quote), view);
    case 'subschema':
      return keywordWording(cause.keyword, inTime(cause, view, describeNode), view);
    case 'type':
      return typeWording(cause, view);
    case 'values':
      return valuesWording(cause, view);
    case 'entry':
      return entryWording(cause, view);
    case 'member':
      return memberWording(cause, view);
    case 'required':
      return requiredWording(cause, view);
    case 'not':
      return notWording(view);
  }
}

interface Versions {
  readonly was: string | undefined;
  readonly now: string | undefined;
}

function inTime<Value>(sides: Partial<Record<Side, Value>>, view: View, describe: (value: Value) => string): Versions {
  const [writer, reader] = [sides.writer, sides.reader].map((value) =>
    value === undefined ? undefined : describe(value),
  );
  return view.newSide === 'reader' ? { was: writer, now: reader } : { was: reader, now: writer };
}

function keywordWording(keyword: string, { was, now }: Versions, { subject, name, newSide }: View): Wording {
  if (was === undefined) {
    return { change: `${keyword} (${now}) was added to ${subject}`, fix: `remove ${keyword} from ${name}` };
  }
  return {
    change:
      now === undefined
        ? `${keyword} (${was}) was removed from ${subject}`
        : `${keyword} of ${subject} changed from ${was} to ${now}`,
    fix: `set ${keyword} of ${name} back to ${was}${leeway(keyword, newSide)}`,
  };
}

/** A new reader may loosen a bound, and a new writer may tighten it. */
function leeway(keyword: string, newSide: Side): string {
  const bound = /^(?:exclusive)?(max|min)/i.exec(keyword)?.[1]?.toLowerCase();
  if (bound === undefined) return '';
  return (bound === 'max') === (newSide === 'reader') ? ' or more' : ' or less';
}

function typeWording(cause: CauseOf<'type'>, view: View): Wording {
  const { was, now } = inTime(cause, view, describeNode);
  const { subject, name, newSide } = view;
  const isAboutStructure = [cause.writer, cause.reader].some(({ kind }) => STRUCTURAL_KINDS.has(kind));
  const alternative = isAboutStructure
    ? '; unions and enums are compared by their structure, so even a harmless rewrite can be refused'
    : `, or to a ${newSide === 'reader' ? 'wider' : 'narrower'} type`;
  return {
    change:
      was === now ? `the subschemas of ${subject} changed` : `the type of ${subject} changed from ${was} to ${now}`,
    fix: `change ${name} back to ${was === now ? 'its old subschemas' : was}${alternative}`,
  };
}

function valuesWording({ onlyInWriter }: CauseOf<'values'>, { subject, name, newSide }: View): Wording {
  const values = listOf(onlyInWriter, quote);
  return newSide === 'reader'
    ? { change: `the enum of ${subject} lost ${values}`, fix: `keep ${values} in the enum of ${name}` }
    : { change: `the enum of ${subject} gained ${values}`, fix: `leave ${values} out of the enum of ${name}` };
}

function requiredWording({ property, inWriter }: CauseOf<'required'>, { subject, name, newSide }: View): Wording {
  if (newSide === 'writer') {
    const fate = inWriter === 'optional' ? 'became optional' : 'was removed';
    return { change: `${subject} ${fate}, but the old schema requires it`, fix: `keep ${name} as a required field` };
  }
  const fix = `give ${name} a default${caveatOnDefault(property)}, or make it optional`;
  if (inWriter === 'optional') return { change: `${subject} became required without a default`, fix };
  if (inWriter === 'absent') return { change: `required ${subject} was added without a default`, fix };
  return {
    change: `required ${subject} was added to an open object without a default`,
    fix: `${fix}; as the old object is open, also set compatibilityPolicy to LENIENT`,
  };
}

function caveatOnDefault(property: SchemaNode): string {
  if (property.kind === 'ref') return ' with its schema written in place (one on a $ref does not count)';
  return property.annotations?.keywords.get('default') === null ? ' other than null' : '';
}

function notWording({ subject, name, newSide }: View): Wording {
  const [drift, limit] = newSide === 'reader' ? ['more', 'no more than'] : ['less', 'at least what'];
  return {
    change: `the "not" of ${subject} may exclude ${drift} than before`,
    fix: `make the "not" of ${name} exclude ${limit} it did before`,
  };
}

function memberWording({ onlyIn, operator, member }: CauseOf<'member'>, { subject, name, newSide }: View): Wording {
  const what = `the ${operator === 'allOf' ? 'constraint' : 'alternative'} ${describeMember(member)}`;
  return onlyIn === newSide
    ? { change: `${what} was added to ${subject}`, fix: `remove ${what} from ${name}` }
    : { change: `${what} was removed from ${subject}`, fix: `keep ${what} in ${name}` };
}

function entryWording({ onlyIn, problem }: CauseOf<'entry'>, view: View): Wording {
  return onlyIn === view.newSide ? addedEntryWording(problem, view) : removedEntryWording(problem, view);
}

function addedEntryWording(problem: EntryProblem, { subject, name, isInTuple }: View): Wording {
  const container = isInTuple ? 'tuple' : 'object';
  const orLenient = isInTuple ? '' : ', or set compatibilityPolicy to LENIENT';
  switch (problem) {
    case 'open':
      return {
        change: `${subject} was added to an open ${container}, where old data may already hold any value for it`,
        fix: `give ${name} the empty schema {}${orLenient}; only a closed ${container} can safely gain typed entries`,
      };
    case 'closed':
      return {
        change: `${subject} was added, but the old ${container} is closed and refuses it`,
        fix: `leave ${name} out${orLenient}`,
      };
    case 'uncovered':
      return {
        change: `${subject} was added with a schema that conflicts with the old ${container}'s rule for unlisted entries`,
        fix: `give ${name} the schema that applied to it before it was listed`,
      };
  }
}

function removedEntryWording(problem: EntryProblem, { subject, name, isInTuple }: View): Wording {
  const container = isInTuple ? 'tuple' : 'object';
  switch (problem) {
    case 'open':
      return {
        change: `${subject} was removed from an open ${container}, so new data may hold any value for it`,
        fix: `keep ${name}, or close the ${container} to unlisted entries`,
      };
    case 'closed':
      return {
        change: `${subject} was removed from a closed ${container}, which refuses old data that has it`,
        fix: `keep ${name}, or open the ${container} to unlisted entries`,
      };
    case 'uncovered':
      return {
        change: `${subject} was removed, and the ${container}'s rule for unlisted entries conflicts with its old schema`,
        fix: `keep ${name}`,
      };
  }
}
