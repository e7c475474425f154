/** Words a fault for the author of the new schema, which is the reader going backward and the writer going forward. */

import type { CompatibilityOptions, Finding } from '../../format.ts';
import { fieldPath, listLabel, typeLabel } from '../labels.ts';
import type { AvroType, Branch, EnumType, FixedType, NamedType, RecordType } from '../model.ts';
import type { Ambiguity, Fault, MatchedField, Sides } from './resolution.ts';

export type Direction = CompatibilityOptions['direction'];
type Explanation = Pick<Finding, 'change' | 'fix'>;

/** A field and its whole type on each side. */
export interface Place extends Sides<AvroType> {
  /** Such as `address.zip`. Empty at the top level. */
  readonly field: string;
}

export function topLevel(types: Sides<AvroType>): Place {
  return { field: '', ...types };
}

export function enterField(place: Place, { record, reader, writer }: MatchedField): Place {
  return { field: pathOf(place, record, reader.name), reader: reader.type, writer: writer.type };
}

export function explainFault(fault: Fault, place: Place, direction: Direction): Explanation {
  switch (fault.type) {
    case 'TYPE_MISMATCH':
      return explainType(fault.writer, place, direction);
    case 'MISSING_UNION_BRANCH':
      return (isBetweenUnions(fault.writer, place) ? explainBranch : explainType)(fault.writer, place, direction);
    case 'NAME_MISMATCH':
      return explainName(fault, direction);
    case 'FIXED_SIZE_MISMATCH':
      return explainSize(fault, direction);
    case 'MISSING_ENUM_SYMBOLS':
      return explainSymbols(fault.reader, fault.symbols, direction);
    case 'READER_FIELD_MISSING_DEFAULT_VALUE':
      return explainField(pathOf(place, fault.record, fault.field.name), direction);
  }
}

export function explainAmbiguity({ record, field, matches }: Ambiguity, direction: Direction): Explanation {
  const [readerAge, writerAge] = direction === 'backward' ? ['new', 'old'] : ['old', 'new'];
  const subject = `field ${field.name} of ${record.name.short}`;
  const names = [...new Set(matches.map((match) => match.name))];
  if (names.length === 1) {
    return {
      change: `${subject} has its own name as an alias in the ${readerAge} schema, so it matches twice`,
      fix: `remove the alias ${field.name}${direction === 'backward' ? '' : ' in a version checked only backward'}`,
    };
  }
  return {
    change: `the name and aliases of ${subject} match several fields of the ${writerAge} schema: ${listLabel(names)}`,
    fix:
      direction === 'backward'
        ? `remove aliases from ${field.name} until it matches only one of them`
        : 'keep only one of these fields, and give the others names that were never used',
  };
}

/** Under a top-level union, array or map, a field's path starts with its record, to tell the records apart. */
function pathOf(place: Place, record: RecordType, field: string): string {
  return fieldPath(place.field || (place.reader === record ? '' : record.name.short), field);
}

function oldAndNew<Type>({ reader, writer }: Sides<Type>, direction: Direction): [Type, Type] {
  return direction === 'backward' ? [writer, reader] : [reader, writer];
}

function explainType(unreadable: Branch, place: Place, direction: Direction): Explanation {
  const [before, after] = oldAndNew(place, direction);
  const [subject, values] = [subjectOf(place), typeLabel(unreadable)];
  const changed = `the type of ${subject} changed from ${typeLabel(before)} to ${typeLabel(after)}`;
  if (direction === 'backward') {
    return {
      change: `${changed}, which cannot read old ${values} values`,
      fix: `keep ${values} in the type of ${subject} as a branch of a union, or put the new type in ${newHome(place)}`,
    };
  }
  return {
    change: `${changed}, and the old schema cannot read ${values} values`,
    fix: `keep the type of ${subject} as ${typeLabel(before)}, and put ${values} values in ${newHome(place)}`,
  };
}

function explainBranch(unreadable: Branch, place: Place, direction: Direction): Explanation {
  const [union, branch] = [`the union of ${subjectOf(place)}`, typeLabel(unreadable)];
  if (direction === 'backward') {
    return { change: `${branch} was removed from ${union}`, fix: `keep ${branch} in the union` };
  }
  return {
    change: `${branch} was added to ${union}`,
    fix: `leave ${branch} out of the union, and put it in ${newHome(place)}`,
  };
}

function isBetweenUnions(branch: Branch, { reader, writer }: Place): boolean {
  return reader.kind === 'union' && writer.kind === 'union' && writer.branches.includes(branch);
}

function subjectOf({ field }: Place): string {
  return field === '' ? 'the schema' : `field ${field}`;
}

function newHome({ field }: Place): string {
  return field === '' ? 'a new subject' : 'a new field with a default';
}

function explainName(types: Sides<NamedType>, direction: Direction): Explanation {
  const [{ kind, name: before }, { name: after }] = oldAndNew(types, direction);
  // An alias with no namespace means one in its type's, so it cannot name a type that has none.
  const aliasHelps = direction === 'backward' && (before.namespace !== '' || after.namespace === '');
  const keep = `keep the name ${before.short}`;
  return {
    change: `${kind} ${before.full} was renamed to ${after.full}`,
    fix: aliasHelps ? `add ${before.full} to the aliases of ${after.short}, or ${keep}` : keep,
  };
}

function explainSize(types: Sides<FixedType>, direction: Direction): Explanation {
  const [before, after] = oldAndNew(types, direction);
  return {
    change: `the size of fixed ${after.name.short} changed from ${before.size} to ${after.size}`,
    fix: `keep the size at ${before.size}, and use a new fixed type in a new field for the other size`,
  };
}

function explainSymbols({ name }: EnumType, symbols: readonly string[], direction: Direction): Explanation {
  const list = listLabel(symbols);
  const subject = symbols.length === 1 ? `symbol ${list} was` : `symbols ${list} were`;
  if (direction === 'backward') {
    return {
      change: `${subject} removed from enum ${name.short}`,
      fix: `keep ${list}, or give the enum ${name.short} itself a default symbol`,
    };
  }
  return {
    change: `${subject} added to enum ${name.short}, which had no default symbol`,
    fix: `first register a version that gives the enum ${name.short} a default symbol, then add ${list}`,
  };
}

function explainField(field: string, direction: Direction): Explanation {
  if (direction === 'backward') {
    return { change: `field ${field} was added without a default`, fix: `give ${field} a default` };
  }
  return {
    change: `field ${field} was removed, and it had no default`,
    fix: `keep ${field}, or first register a version that gives it a default`,
  };
}
