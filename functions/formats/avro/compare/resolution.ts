/** Avro's schema resolution: can a reader's schema read all that a writer's schema allows? */

import type { WalkBudget } from '../budget.ts';
import { Counterparts } from '../counterparts.ts';
import {
  type AvroType,
  type Branch,
  CONTENTS_KEY,
  type EnumType,
  type Field,
  fieldsByName,
  type FixedType,
  isContainer,
  isNamed,
  type NamedType,
  type RecordType,
  type UnionType,
} from '../model.ts';
import { aliasTargets } from '../names.ts';

export interface Sides<Type> {
  readonly reader: Type;
  readonly writer: Type;
}

export interface MatchedField extends Sides<Field> {
  /** The reader's record. */
  readonly record: RecordType;
}

export type Fault =
  | { readonly type: 'TYPE_MISMATCH' | 'MISSING_UNION_BRANCH'; readonly writer: Branch }
  | ({ readonly type: 'NAME_MISMATCH' } & Sides<NamedType>)
  | ({ readonly type: 'FIXED_SIZE_MISMATCH' } & Sides<FixedType>)
  | { readonly type: 'MISSING_ENUM_SYMBOLS'; readonly reader: EnumType; readonly symbols: readonly string[] }
  | { readonly type: 'READER_FIELD_MISSING_DEFAULT_VALUE'; readonly record: RecordType; readonly field: Field };

/**
 * A fault, or a step towards some. The issues of a pair of named types are shared by all the places that use it,
 * so that their number stays in proportion to the schemas.
 */
export interface Issue {
  /** Relative to the enclosing issue. */
  readonly path: string;
  readonly fault?: Fault;
  /** The field that this step enters. */
  readonly field?: MatchedField;
  /** What lies further in. Beside a fault, why the closest branch of a union did not fit. */
  readonly inner: readonly Issue[];
}

/** A reader's field whose name and aliases match more than one of the writer's. */
export interface Ambiguity {
  readonly record: RecordType;
  readonly field: Field;
  readonly matches: readonly Field[];
}

export interface Resolution {
  readonly issues: readonly Issue[];
  readonly ambiguity: Ambiguity | undefined;
}

const NONE: readonly Issue[] = [];

/** For each written type, the other types that can read it. */
const PROMOTIONS: Partial<Record<Branch['kind'], readonly Branch['kind'][]>> = {
  int: ['long', 'float', 'double'],
  long: ['float', 'double'],
  float: ['double'],
  string: ['bytes'],
  bytes: ['string'],
};

export function resolve({ reader, writer }: Sides<AvroType>, budget: WalkBudget): Resolution {
  const resolver = new Resolver(budget);
  const issues = resolver.compare(reader, writer);
  return { issues, ambiguity: resolver.ambiguity };
}

class Resolver {
  ambiguity: Ambiguity | undefined;
  readonly #budget: WalkBudget;
  readonly #compared = new Map<NamedType, Map<NamedType, readonly Issue[]>>();
  readonly #inProgress: Sides<NamedType>[] = [];
  readonly #counterparts = new Map<UnionType, Counterparts>();

  constructor(budget: WalkBudget) {
    this.#budget = budget;
  }

  compare(reader: AvroType, writer: AvroType): readonly Issue[] {
    this.#budget.descend();
    const issues =
      writer.kind === 'union'
        ? writer.branches.flatMap((branch, index) => within(`/${index}`, this.#compareBranch(reader, branch)))
        : this.#compareBranch(reader, writer);
    this.#budget.ascend();
    return issues;
  }

  #compareBranch(reader: AvroType, writer: Branch): readonly Issue[] {
    this.#budget.spend(1);
    if (reader.kind === 'union') return this.#findBranch(reader, writer);
    if (!kindCanRead(reader, writer)) return [issue('', { type: 'TYPE_MISMATCH', writer })];
    if (isNamed(reader) && isNamed(writer)) return this.#compareOnce(reader, writer);
    if (isContainer(reader) && isContainer(writer)) {
      return within(`/${CONTENTS_KEY[reader.kind]}`, this.compare(reader.contents, writer.contents));
    }
    return NONE;
  }

  #findBranch(reader: UnionType, writer: Branch): readonly Issue[] {
    let closest: readonly Issue[] | undefined;
    for (const branch of isNamed(writer) ? this.#candidates(reader, writer) : reader.branches) {
      this.#budget.spend(1);
      if (!kindCanRead(branch, writer)) continue;
      const issues = this.compare(branch, writer);
      if (issues.length === 0) return NONE;
      closest ??= issues;
    }
    return [{ path: '', fault: { type: 'MISSING_UNION_BRANCH', writer }, inner: closest ?? NONE }];
  }

  /** The only branches that could read `writer`: its counterparts, and any it is already being compared with. */
  *#candidates(reader: UnionType, writer: NamedType): Generator<Branch> {
    const counterparts = this.#counterparts.get(reader) ?? new Counterparts(reader.branches);
    this.#counterparts.set(reader, counterparts);
    yield* counterparts.of(writer);

    this.#budget.spend(this.#inProgress.length);
    for (const pair of this.#inProgress) {
      if (pair.writer === writer && counterparts.includes(pair.reader)) yield pair.reader;
    }
  }

  #compareOnce(reader: NamedType, writer: NamedType): readonly Issue[] {
    const byWriter = this.#compared.get(reader) ?? new Map<NamedType, readonly Issue[]>();
    const known = byWriter.get(writer);
    if (known !== undefined) return known;

    // A pair that is met again while it is being compared counts as compatible.
    this.#compared.set(reader, byWriter.set(writer, NONE));
    this.#inProgress.push({ reader, writer });
    const issues = [...this.#compareNames(reader, writer), ...this.#compareBodies(reader, writer)];
    this.#inProgress.pop();
    byWriter.set(writer, issues);
    return issues;
  }

  #compareNames(reader: NamedType, writer: NamedType): readonly Issue[] {
    if (reader.name.short === writer.name.short) return NONE;
    this.#budget.spend(reader.aliases.length);
    if (aliasTargets(reader).includes(writer.name.full)) return NONE;
    return [issue('/name', { type: 'NAME_MISMATCH', reader, writer })];
  }

  #compareBodies(reader: NamedType, writer: NamedType): readonly Issue[] {
    if (reader.kind === 'record' && writer.kind === 'record') return this.#compareFields(reader, writer);
    if (reader.kind === 'fixed' && writer.kind === 'fixed' && reader.size !== writer.size) {
      return [issue('/size', { type: 'FIXED_SIZE_MISMATCH', reader, writer })];
    }
    if (reader.kind === 'enum' && writer.kind === 'enum' && reader.default === undefined) {
      this.#budget.spend(writer.symbols.size);
      const symbols = [...writer.symbols].filter((symbol) => !reader.symbols.has(symbol)).sort();
      if (symbols.length > 0) return [issue('/symbols', { type: 'MISSING_ENUM_SYMBOLS', reader, symbols })];
    }
    return NONE;
  }

  #compareFields(record: RecordType, writer: RecordType): readonly Issue[] {
    this.#budget.spend(record.fields.length + writer.fields.length);
    const written = fieldsByName(writer);
    const issues: Issue[] = [];
    for (const [index, field] of record.fields.entries()) {
      const match = this.#matchField(record, field, written);
      if (match !== undefined) {
        const inner = this.compare(field.type, match.type);
        if (inner.length === 0) continue;
        issues.push({ path: `/fields/${index}/type`, field: { record, reader: field, writer: match }, inner });
      } else if (field.default === undefined) {
        issues.push(issue(`/fields/${index}`, { type: 'READER_FIELD_MISSING_DEFAULT_VALUE', record, field }));
      }
    }
    return issues;
  }

  #matchField(record: RecordType, field: Field, written: ReadonlyMap<string, Field>): Field | undefined {
    if (field.aliases.length === 0) return written.get(field.name);
    this.#budget.spend(field.aliases.length);
    const matches = [field.name, ...field.aliases].flatMap((name) => written.get(name) ?? []);
    if (matches.length > 1) this.ambiguity ??= { record, field, matches };
    return matches[0];
  }
}

function kindCanRead(reader: Branch, writer: Branch): boolean {
  return reader.kind === writer.kind || (PROMOTIONS[writer.kind]?.includes(reader.kind) ?? false);
}

function issue(path: string, fault: Fault): Issue {
  return { path, fault, inner: NONE };
}

function within(path: string, inner: readonly Issue[]): readonly Issue[] {
  return inner.length === 0 ? NONE : [{ path, inner }];
}
