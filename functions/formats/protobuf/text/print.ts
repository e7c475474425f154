import type * as ast from '../ast.ts';
import { MAX_TAG } from '../ast.ts';
import { quote } from '../strings.ts';
import { printBracketedOptions, printOptionStatement } from './print-options.ts';
import { Writer } from './writer.ts';

/** Departures from printing the file as it is. */
export interface View {
  readonly optionsOf?: (owner: ast.HasOptions) => readonly ast.Option[];
  /** Leaves out `extend` blocks and `extensions` ranges. */
  readonly omitExtensions?: boolean;
  /** Leaves out oneofs without members, but not the blank line before them, which Confluent's hashes include. */
  readonly omitEmptyOneofs?: boolean;
}

/** Prints a run of statements that has no blank line in it. Absent when there are none. */
type Part = (() => void) | undefined;

/** The text that Confluent stores, byte for byte. */
export function printFile(file: ast.ProtoFile, view: View = {}): string {
  return new Printer(view).file(file);
}

export function typeText({ keyType, type }: Pick<ast.Field, 'keyType' | 'type'>): string {
  return keyType === undefined ? type : `map<${keyType}, ${type}>`;
}

export function payloadText({ stream, type }: ast.Payload): string {
  return stream ? `(stream ${type})` : `(${type})`;
}

export function reservedText(items: ast.Reserved): string {
  return items.map((item) => (typeof item === 'string' ? quote(item) : rangeText(item))).join(', ');
}

function rangeText({ start, end }: ast.Range): string {
  return end === undefined ? String(start) : `${start} to ${end >= MAX_TAG ? 'max' : end}`;
}

function part<Item>(items: readonly Item[], print: (item: Item) => void): Part {
  return items.length === 0 ? undefined : () => items.forEach(print);
}

function joined(...parts: Part[]): Part {
  const present = parts.filter((print) => print !== undefined);
  return part(present, (print) => print());
}

class Printer {
  readonly #out = new Writer();
  readonly #view: View;

  constructor(view: View) {
    this.#view = view;
  }

  file(file: ast.ProtoFile): string {
    const out = this.#out;
    if (file.syntax) out.endLine(`syntax = "${file.syntax}";`);
    if (file.packageName !== undefined) out.endLine(`package ${file.packageName};`);
    const parts = [
      joined(this.#imports(file, 'plain', 'import'), this.#imports(file, 'public', 'import public')),
      this.#options(file),
      this.#types(file),
      this.#extends(file),
      part(file.services, (service) => this.#service(service)),
    ];
    for (const print of parts.filter((candidate) => candidate !== undefined)) {
      out.endLine();
      print();
    }
    return out.toString();
  }

  #imports(file: ast.ProtoFile, kind: ast.Import['kind'], keyword: string): Part {
    const imports = file.imports.filter((candidate) => candidate.kind === kind);
    return part(imports, ({ path }) => this.#out.endLine(`${keyword} ${quote(path)};`));
  }

  /** The line break before each part ends the opening line, or else makes a blank line with the outer indent. */
  #block(opening: string, parts: readonly Part[], ending = ''): void {
    const out = this.#out;
    out.write(`${opening} {`);
    for (const print of parts.filter((candidate) => candidate !== undefined)) {
      out.endLine();
      out.nested(() => out.indented(print));
    }
    out.endLine(`}${ending}`);
  }

  #types({ messages, enums }: ast.Container): Part {
    return joined(
      part(messages, (message) => this.#message(`message ${message.name}`, message)),
      part(enums, (type) => this.#enum(type)),
    );
  }

  #message(opening: string, message: ast.Message): void {
    this.#block(opening, [
      this.#reserved(message),
      this.#options(message),
      this.#fields(message),
      part(message.oneofs, (oneof) => this.#oneof(oneof)),
      this.#groups(message),
      this.#extensionRanges(message),
      this.#extends(message),
      this.#types(message),
    ]);
  }

  #oneof(oneof: ast.Oneof): void {
    if (this.#view.omitEmptyOneofs && oneof.fields.length + oneof.groups.length === 0) return;
    this.#block(`oneof ${oneof.name}`, [this.#options(oneof), this.#fields(oneof), this.#groups(oneof)]);
  }

  #fields({ fields }: ast.Members): Part {
    return part(fields, (field) => {
      if (field.label) this.#out.write(`${field.label} `);
      this.#statement(`${typeText(field)} ${field.name} = ${field.tag}`, field);
    });
  }

  #groups({ groups }: ast.Members): Part {
    return part(groups, (group) => {
      if (group.label) this.#out.write(`${group.label} `);
      this.#out.write(`group ${group.body.name} = ${group.tag}`);
      printBracketedOptions(this.#out, this.#optionsOf(group));
      this.#message('', group.body);
    });
  }

  #reserved({ reserved }: ast.Message | ast.Enum): Part {
    return part(reserved, (items) => this.#out.endLine(`reserved ${reservedText(items)};`));
  }

  #extensionRanges({ extensionRanges }: ast.Message): Part {
    if (this.#view.omitExtensions) return undefined;
    return part(extensionRanges, (item) => this.#statement(`extensions ${reservedText(item.ranges)}`, item));
  }

  #extends(container: ast.Container): Part {
    if (this.#view.omitExtensions) return undefined;
    return part(container.extends, (extend) => {
      this.#block(`extend ${extend.target}`, [this.#fields(extend), this.#groups(extend)]);
    });
  }

  #enum(type: ast.Enum): void {
    const constants = part(type.constants, (item) => this.#statement(`${item.name} = ${item.number}`, item));
    this.#block(`enum ${type.name}`, [joined(this.#reserved(type), this.#options(type), constants)]);
  }

  #service(service: ast.Service): void {
    this.#block(`service ${service.name}`, [this.#options(service), part(service.rpcs, (rpc) => this.#rpc(rpc))]);
  }

  #rpc(rpc: ast.Rpc): void {
    const signature = `rpc ${rpc.name} ${payloadText(rpc.request)} returns ${payloadText(rpc.response)}`;
    const options = this.#options(rpc);
    if (options) this.#block(signature, [options], ';');
    else this.#out.endLine(`${signature};`);
  }

  #statement(text: string, owner: ast.HasOptions): void {
    this.#out.write(text);
    printBracketedOptions(this.#out, this.#optionsOf(owner));
    this.#out.endLine(';');
  }

  #options(owner: ast.HasOptions): Part {
    return part(this.#optionsOf(owner), (option) => printOptionStatement(this.#out, option));
  }

  #optionsOf(owner: ast.HasOptions): readonly ast.Option[] {
    return this.#view.optionsOf?.(owner) ?? owner.options;
  }
}
