import { groupBy, indexBy } from '../collections.ts';
import type { Dependency } from '../format.ts';
import type * as ast from './ast.ts';
import { fieldsWithGroups, innerMessages, nameOf } from './ast.ts';
import { MAX_REPORT_LENGTH } from './limits.ts';
import { qualified } from './names/scope.ts';
import { isPseudoOption } from './text/parse-options.ts';
import { payloadText, reservedText, typeText } from './text/print.ts';
import { optionName, valueText } from './text/print-options.ts';

export interface Version {
  /** Normalised, so that spelling and order make no difference. */
  readonly file: ast.ProtoFile;
  readonly references: readonly Dependency[];
}

type Member = ast.Field & { readonly oneof?: string };

/** How to pair up the declarations of one kind, and describe them. */
interface Kind<Item> {
  readonly keyOf: (item: Item) => string | number;
  /** Pairs up what `keyOf` left over. */
  readonly fallbackKeyOf?: (item: Item) => string | number;
  readonly label: (item: Item) => string;
  readonly compare?: (before: Item, after: Item) => void;
}

/** Every difference between two versions, as phrases. The fields of the first message go by their bare names. */
export function describeChanges(previous: Version, next: Version): string[] {
  return new ChangeList(previous.file, next.file).describe(previous.references, next.references);
}

class ChangeList {
  readonly #phrases: string[] = [];
  readonly #before: ast.ProtoFile;
  readonly #after: ast.ProtoFile;
  #length = 0;
  #unsaid = 0;

  constructor(before: ast.ProtoFile, after: ast.ProtoFile) {
    this.#before = before;
    this.#after = after;
  }

  describe(oldReferences: readonly Dependency[], newReferences: readonly Dependency[]): string[] {
    const [before, after] = [this.#before, this.#after];
    this.#property('syntax', before.syntax ?? 'proto2', after.syntax ?? 'proto2');
    this.#property('package', before.packageName, after.packageName);
    this.#container(before, after, '');
    this.#match(before.services, after.services, {
      keyOf: nameOf,
      label: ({ name }) => `service ${name}`,
      compare: (old, current) => this.#service(old, current),
    });
    this.#texts('import', importsOf(before), importsOf(after));
    this.#match(oldReferences, newReferences, {
      keyOf: nameOf,
      label: ({ name }) => `reference ${name}`,
      compare: (old, current) => this.#property(`reference ${old.name}`, versionOf(old), versionOf(current)),
    });
    return this.#unsaid === 0 ? this.#phrases : [...this.#phrases, `and ${this.#unsaid} more`];
  }

  #say(phrase: string): void {
    this.#length += phrase.length;
    if (this.#length <= MAX_REPORT_LENGTH) this.#phrases.push(phrase);
    else this.#unsaid += 1;
  }

  #container(before: ast.ProtoFile | ast.Message, after: ast.ProtoFile | ast.Message, path: string): void {
    this.#match(innerMessages(before), innerMessages(after), {
      keyOf: nameOf,
      label: ({ name }) => `message ${qualified(path, name)}`,
      compare: (old, current) => this.#message(old, current, qualified(path, current.name)),
    });
    if (areReordered(before.messages, after.messages)) this.#say(`reordered the messages${suffix(path)}`);
    this.#match(before.enums, after.enums, {
      keyOf: nameOf,
      label: ({ name }) => `enum ${qualified(path, name)}`,
      compare: (old, current) => this.#enum(old, current, qualified(path, current.name)),
    });
    this.#match(extensionsOf(before), extensionsOf(after), {
      keyOf: nameOf,
      label: ({ name }) => `extension ${qualified(path, name)}`,
      compare: (old, current) => this.#field(old, current, path),
    });
    this.#options(before, after, path);
  }

  #message(before: ast.Message, after: ast.Message, path: string): void {
    const prefix = after === this.#after.messages[0] ? '' : path;
    this.#match(membersOf(before), membersOf(after), {
      keyOf: ({ tag }) => tag,
      fallbackKeyOf: nameOf,
      label: ({ name }) => `field ${qualified(prefix, name)}`,
      compare: (old, current) => this.#field(old, current, prefix),
    });
    this.#match(before.oneofs, after.oneofs, {
      keyOf: nameOf,
      label: ({ name }) => `oneof ${qualified(prefix, name)}`,
      compare: (old, current) => this.#options(old, current, qualified(prefix, current.name)),
    });
    this.#texts('reserved', before.reserved.map(reservedText), after.reserved.map(reservedText), path);
    this.#texts('extension range', extensionRangesOf(before), extensionRangesOf(after), path);
    this.#container(before, after, path);
  }

  #field(before: Member, after: Member, prefix: string): void {
    const name = qualified(prefix, after.name);
    if (before.name !== after.name) this.#say(`renamed field ${qualified(prefix, before.name)} to ${after.name}`);
    this.#property(`number of ${name}`, before.tag, after.tag);
    this.#property(`type of ${name}`, fieldTypeIn(this.#before, before), fieldTypeIn(this.#after, after));
    if (before.oneof === after.oneof) {
      this.#property(`label of ${name}`, before.label ?? 'singular', after.label ?? 'singular');
    } else {
      const move = after.oneof === undefined ? `out of oneof ${before.oneof}` : `into oneof ${after.oneof}`;
      this.#say(`moved field ${name} ${move}`);
    }
    this.#options(before, after, name);
  }

  #enum(before: ast.Enum, after: ast.Enum, path: string): void {
    this.#match(before.constants, after.constants, {
      keyOf: nameOf,
      fallbackKeyOf: ({ number }) => number,
      label: ({ name }) => `enum value ${path}.${name}`,
      compare: (old, current) => {
        if (old.name !== current.name) this.#say(`renamed enum value ${path}.${old.name} to ${current.name}`);
        this.#property(`number of ${path}.${current.name}`, old.number, current.number);
        this.#options(old, current, `${path}.${current.name}`);
      },
    });
    this.#texts('reserved', before.reserved.map(reservedText), after.reserved.map(reservedText), path);
    this.#options(before, after, path);
  }

  #service(before: ast.Service, after: ast.Service): void {
    this.#match(before.rpcs, after.rpcs, {
      keyOf: nameOf,
      label: ({ name }) => `rpc ${after.name}.${name}`,
      compare: (old, current) => {
        const name = `${after.name}.${current.name}`;
        this.#property(`rpc ${name}`, signatureIn(this.#before, old), signatureIn(this.#after, current));
        this.#options(old, current, name);
      },
    });
    this.#options(before, after, after.name);
  }

  #options(before: ast.HasOptions, after: ast.HasOptions, owner: string): void {
    if (before.options.length + after.options.length === 0) return;
    const label = ([first]: Uses): string =>
      `${isPseudoOption(first) ? '' : 'option '}${optionName(first)}${suffix(owner)}`;
    this.#match(usesOf(before), usesOf(after), {
      keyOf: ([first]) => optionName(first),
      label,
      compare: (old, current) => this.#property(label(current), valuesOf(old), valuesOf(current)),
    });
  }

  #texts(kind: string, before: readonly string[], after: readonly string[], owner = ''): void {
    this.#match(before, after, { keyOf: (text) => text, label: (text) => `${kind} ${text}${suffix(owner)}` });
  }

  #property(what: string, before: string | number | undefined, after: string | number | undefined): void {
    if (before !== after) this.#say(`changed ${what} from ${before ?? 'none'} to ${after ?? 'none'}`);
  }

  #match<Item>(before: readonly Item[], after: readonly Item[], kind: Kind<Item>): void {
    let [removed, added] = [before, after];
    for (const keyOf of [kind.keyOf, kind.fallbackKeyOf]) {
      if (!keyOf) continue;
      const [old, current] = [indexBy(removed, keyOf), indexBy(added, keyOf)];
      for (const [key, item] of current) {
        const counterpart = old.get(key);
        if (counterpart !== undefined) kind.compare?.(counterpart, item);
      }
      removed = removed.filter((item) => !current.has(keyOf(item)));
      added = added.filter((item) => !old.has(keyOf(item)));
    }
    for (const item of added) this.#say(`added ${kind.label(item)}`);
    for (const item of removed) this.#say(`removed ${kind.label(item)}`);
  }
}

/** The uses of one option. */
type Uses = readonly [ast.Option, ...ast.Option[]];

function usesOf({ options }: ast.HasOptions): Uses[] {
  return [...groupBy(options, optionName).values()];
}

function valuesOf(uses: Uses): string {
  return uses.map(({ value }) => valueText(value)).join(', ');
}

function suffix(owner: string): string {
  return owner === '' ? '' : ` of ${owner}`;
}

function membersOf(message: ast.Message): Member[] {
  const inOneofs = message.oneofs.flatMap((oneof) =>
    fieldsWithGroups(oneof).map((field) => ({ ...field, oneof: oneof.name })),
  );
  return [...fieldsWithGroups(message), ...inOneofs];
}

function extensionsOf(container: ast.Container): ast.Field[] {
  return container.extends.flatMap(fieldsWithGroups);
}

function extensionRangesOf({ extensionRanges }: ast.Message): string[] {
  return extensionRanges.map(({ ranges }) => reservedText(ranges));
}

function importsOf({ imports }: ast.ProtoFile): string[] {
  return imports
    .filter(({ kind }) => kind !== 'weak')
    .map(({ kind, path }) => (kind === 'public' ? `public ${path}` : path));
}

function versionOf({ subject, version }: Dependency): string {
  return `${subject} version ${version}`;
}

/** Whether the messages that both versions have are in another order. */
function areReordered(before: readonly ast.Message[], after: readonly ast.Message[]): boolean {
  const [old, current] = [new Set(before.map(nameOf)), new Set(after.map(nameOf))];
  const kept = [...old].filter((name) => current.has(name));
  return [...current].filter((name) => old.has(name)).some((name, index) => name !== kept[index]);
}

function fieldTypeIn(file: ast.ProtoFile, { keyType, type }: ast.Field): string {
  return typeText({ keyType, type: nameIn(file, type) });
}

function signatureIn(file: ast.ProtoFile, { request, response }: ast.Rpc): string {
  const payloads = [request, response].map(({ stream, type }) => payloadText({ stream, type: nameIn(file, type) }));
  return payloads.join(' returns ');
}

/** An absolute name without its leading dot, or the file's own package. */
function nameIn({ packageName }: ast.ProtoFile, type: string): string {
  const name = type.replace(/^\./, '');
  const length = packageName?.length ?? 0;
  const isOwn = name !== type && name[length] === '.' && name.slice(0, length) === packageName;
  return isOwn ? name.slice(length + 1) : name;
}
