import { WalkBudget } from '../budget.ts';
import { Counterparts } from '../counterparts.ts';
import { fieldPath, typeLabel } from '../labels.ts';
import {
  type AvroType,
  type Branch,
  CONTENTS_KEY,
  type EnumType,
  type Field,
  fieldsByName,
  isContainer,
  isNamed,
  type LinkedType,
  type NamedType,
  type RecordType,
} from '../model.ts';
import { aliasTargets } from '../names.ts';
import { ChangeList } from './change-list.ts';

/** Where a type is used. */
interface Slot {
  /** The field that holds it, such as `address.zip`. Empty at the top level. */
  readonly field: string;
  /** Such as `tags` or `the items of tags`. */
  readonly label: string;
}

/** A change to a named type that is used in several places is described once, at the first. */
export function describeChanges(previous: LinkedType, next: LinkedType): string[] {
  return new Differ().describe(previous.root, next.root);
}

class Differ {
  readonly #budget = new WalkBudget('describe the changes');
  readonly #list = new ChangeList(this.#budget);
  readonly #compared = new Map<NamedType, Set<NamedType>>();

  describe(before: AvroType, after: AvroType): string[] {
    // Elsewhere another name means another type. At the top level it can only be the same one, renamed.
    if (isNamed(before) && isNamed(after) && before.kind === after.kind) this.#compareNamed(before, after, '');
    else this.#compareTypes(before, after, { field: '', label: 'the schema' });
    return this.#list.phrases;
  }

  #compareTypes(before: AvroType, after: AvroType, slot: Slot): void {
    this.#budget.descend();
    const [olds, news] = [branchesOf(before), branchesOf(after)];
    const origins = this.#pairBranches(olds, news);
    if (before.kind === 'union' && after.kind === 'union') {
      const union = `the union of ${slot.label}`;
      this.#list.compareMembers(olds, news, origins, {
        added: (branch) => `added ${typeLabel(branch)} to ${union}`,
        removed: (branch) => `removed ${typeLabel(branch)} from ${union}`,
        reordered: `reordered ${union}`,
      });
    } else if (before.kind !== after.kind || origins.size === 0) {
      this.#list.add(`changed type of ${slot.label} from ${typeLabel(before)} to ${typeLabel(after)}`);
    }
    for (const [branch, origin] of origins) this.#compareBranches(origin, branch, slot);
    this.#budget.ascend();
  }

  /** For each new branch that continues an old one, that old one. */
  #pairBranches(olds: readonly Branch[], news: readonly Branch[]): Map<Branch, Branch> {
    this.#budget.spend(news.reduce((steps, type) => steps + (isNamed(type) ? type.aliases.length : 0), olds.length));
    const counterparts = new Counterparts(news);
    const kept = new Set(news.filter(isNamed).map((type) => type.name.full));
    const isKept = (type: Branch): boolean => isNamed(type) && kept.has(type.name.full);

    const origins = new Map<Branch, Branch>();
    for (const old of [...olds.filter(isKept), ...olds.filter((type) => !isKept(type))]) {
      for (const candidate of isNamed(old) ? counterparts.of(old) : news) {
        this.#budget.spend(1);
        if (candidate.kind !== old.kind || origins.has(candidate)) continue;
        origins.set(candidate, old);
        break;
      }
    }
    return origins;
  }

  #compareBranches(before: Branch, after: Branch, slot: Slot): void {
    if (isNamed(before) && isNamed(after)) return this.#compareNamed(before, after, slot.field || after.name.short);
    this.#list.compareProperties(before.properties, after.properties, `the type of ${slot.label}`);
    if (isContainer(before) && isContainer(after)) {
      const label = `the ${CONTENTS_KEY[after.kind]} of ${slot.field || 'the schema'}`;
      this.#compareTypes(before.contents, after.contents, { field: slot.field, label });
    }
  }

  #compareNamed(before: NamedType, after: NamedType, path: string): void {
    const compared = this.#compared.get(before) ?? new Set();
    if (compared.has(after)) return;
    this.#compared.set(before, compared.add(after));

    const { short, full } = after.name;
    if (before.name.full !== full) this.#list.add(`renamed ${after.kind} ${before.name.full} to ${full}`);
    this.#list.compareDocs(before.doc, after.doc, short);
    this.#list.compareAliases(aliasTargets(before), aliasTargets(after), short);
    this.#list.compareProperties(before.properties, after.properties, short);
    if (before.kind === 'record' && after.kind === 'record') this.#compareRecords(before, after, path);
    if (before.kind === 'enum' && after.kind === 'enum') this.#compareEnums(before, after);
    if (before.kind === 'fixed' && after.kind === 'fixed' && before.size !== after.size) {
      this.#list.add(`changed size of ${short} from ${before.size} to ${after.size}`);
    }
  }

  #compareEnums(before: EnumType, after: EnumType): void {
    const { short } = after.name;
    const kept = [...after.symbols].filter((symbol) => before.symbols.has(symbol));
    const origins = new Map(kept.map((symbol) => [symbol, symbol]));
    this.#list.compareMembers([...before.symbols], [...after.symbols], origins, {
      added: (symbol) => `added symbol ${symbol} to ${short}`,
      removed: (symbol) => `removed symbol ${symbol} from ${short}`,
      reordered: `reordered the symbols of ${short}`,
    });
    this.#list.compareValues('default', before.default, after.default, short);
  }

  #compareRecords(before: RecordType, after: RecordType, path: string): void {
    const { short } = after.name;
    if (before.isError !== after.isError) this.#list.add(`made ${short} ${after.isError ? 'an error' : 'a record'}`);
    this.#budget.spend(after.fields.reduce((steps, field) => steps + field.aliases.length, 0));
    const origins = pairFields(before, after);
    this.#list.compareMembers(before.fields, after.fields, origins, {
      added: (field) => `added field ${fieldPath(path, field.name)}`,
      removed: (field) => `removed field ${fieldPath(path, field.name)}`,
      reordered: `reordered the fields of ${short}`,
    });
    for (const [field, origin] of origins) this.#compareFields(origin, field, path);
  }

  #compareFields(before: Field, after: Field, parent: string): void {
    const path = fieldPath(parent, after.name);
    const isRenamed = before.name !== after.name;
    if (isRenamed) this.#list.add(`renamed field ${fieldPath(parent, before.name)} to ${after.name}`);
    this.#compareTypes(before.type, after.type, { field: path, label: path });
    this.#list.compareValues('default', before.default, after.default, path);
    this.#list.compareDocs(before.doc, after.doc, path);
    if (before.order !== after.order) this.#list.add(`changed order of ${path} from ${before.order} to ${after.order}`);
    const aliases = after.aliases.filter((alias) => !isRenamed || alias !== before.name);
    this.#list.compareAliases(before.aliases, aliases, path);
    this.#list.compareProperties(before.properties, after.properties, path);
  }
}

function branchesOf(type: AvroType): readonly Branch[] {
  return type.kind === 'union' ? type.branches : [type];
}

/** For each new field that continues an old one, that old one: by name, else by an alias of a name that is gone. */
function pairFields(before: RecordType, after: RecordType): Map<Field, Field> {
  const olds = fieldsByName(before);
  const gone = new Map(olds);
  for (const field of after.fields) gone.delete(field.name);

  const origins = new Map<Field, Field>();
  for (const field of after.fields) {
    const origin = olds.get(field.name) ?? field.aliases.map((alias) => gone.get(alias)).find(Boolean);
    if (origin === undefined) continue;
    origins.set(field, origin);
    gone.delete(origin.name);
  }
  return origins;
}
