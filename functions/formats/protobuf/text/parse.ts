import type * as ast from '../ast.ts';
import { MAX_TAG } from '../ast.ts';
import { excerpt } from '../strings.ts';
import { readBracketedOptions, readFieldOptions, readOptionStatement } from './parse-options.ts';
import { Scanner } from './scanner.ts';

/** A node whose lists are still being filled. */
type Draft<Node> = { -readonly [K in keyof Node]: Node[K] extends readonly (infer Item)[] ? Item[] : Node[K] };

const LABELS = ['optional', 'required', 'repeated'] as const;

/** Checks the grammar only. Like Confluent's, it is looser than protoc's. */
export function parseText(text: string): ast.ProtoFile {
  return new Parser(text).file();
}

class Parser {
  readonly #scanner: Scanner;
  #isProto3 = false;

  constructor(text: string) {
    this.#scanner = new Scanner(text);
  }

  file(): ast.ProtoFile {
    const scanner = this.#scanner;
    const syntax = scanner.acceptKeyword('syntax') ? this.#syntax() : undefined;
    this.#isProto3 = syntax === 'proto3';
    const file: Draft<ast.ProtoFile> = {
      ...emptyContainer(),
      syntax,
      packageName: undefined,
      imports: [],
      services: [],
    };
    while (scanner.peek() !== '') {
      if (!scanner.accept(';') && !this.#declaration(file)) this.#fileStatement(file);
    }
    return file;
  }

  #syntax(): ast.ProtoFile['syntax'] {
    const scanner: Scanner = this.#scanner;
    scanner.expect('=');
    const syntax = scanner.string('"proto2" or "proto3" in straight quotes');
    if (syntax !== 'proto2' && syntax !== 'proto3') {
      scanner.fail(`the syntax must be "proto2" or "proto3", not ${excerpt(syntax)}`);
    }
    scanner.expect(';');
    return syntax;
  }

  #fileStatement(file: Draft<ast.ProtoFile>): void {
    const scanner = this.#scanner;
    if (scanner.acceptKeyword('import')) file.imports.push(this.#import());
    else if (scanner.acceptKeyword('service')) file.services.push(this.#service());
    else if (scanner.acceptKeyword('package')) {
      if (file.packageName !== undefined) scanner.fail('a file can have only one package');
      file.packageName = scanner.word('a package name');
      scanner.expect(';');
    } else if (scanner.acceptKeyword('syntax')) scanner.fail('the syntax line must come first, and only once');
    else if (scanner.acceptKeyword('edition')) scanner.fail('editions are not supported; use proto2 or proto3 syntax');
    else scanner.unexpected('message, enum, service, extend, import, package or option');
  }

  #import(): ast.Import {
    const scanner = this.#scanner;
    const kind = (['public', 'weak'] as const).find((keyword) => scanner.acceptKeyword(keyword)) ?? 'plain';
    const path = scanner.string('a quoted path');
    scanner.expect(';');
    return { path, kind };
  }

  /** Reads a statement that both files and messages may hold, if one is next. */
  #declaration(container: Draft<ast.Container>): boolean {
    const scanner = this.#scanner;
    if (scanner.acceptKeyword('option')) container.options.push(readOptionStatement(scanner));
    else if (scanner.acceptKeyword('message')) container.messages.push(this.#message(scanner.word('a message name')));
    else if (scanner.acceptKeyword('enum')) container.enums.push(this.#enum());
    else if (scanner.acceptKeyword('extend')) container.extends.push(this.#extend());
    else return false;
    return true;
  }

  #block(statement: () => void): void {
    const scanner = this.#scanner;
    scanner.expect('{');
    scanner.nested(() => {
      while (!scanner.accept('}')) {
        if (scanner.peek() === '') scanner.unexpected('"}"');
        if (!scanner.accept(';')) statement();
      }
    });
  }

  /** Reads a block, and gives its options. */
  #blockWithOptions(otherStatement: () => void): ast.Option[] {
    const options: ast.Option[] = [];
    this.#block(() => {
      if (this.#scanner.acceptKeyword('option')) options.push(readOptionStatement(this.#scanner));
      else otherStatement();
    });
    return options;
  }

  #message(name: string): ast.Message {
    const scanner = this.#scanner;
    const message: Draft<ast.Message> = {
      name,
      fields: [],
      groups: [],
      reserved: [],
      oneofs: [],
      extensionRanges: [],
      ...emptyContainer(),
    };
    this.#block(() => {
      if (this.#declaration(message)) return;
      if (scanner.acceptKeyword('oneof')) message.oneofs.push(this.#oneof());
      else if (scanner.acceptKeyword('reserved')) message.reserved.push(this.#reserved());
      else if (scanner.acceptKeyword('extensions')) message.extensionRanges.push(this.#extensionRanges());
      else this.#member(message, { inOneof: false });
    });
    return message;
  }

  #oneof(): ast.Oneof {
    const name = this.#scanner.word('a oneof name');
    const members: Draft<ast.Members> = { fields: [], groups: [] };
    const options = this.#blockWithOptions(() => this.#member(members, { inOneof: true }));
    return { name, options, ...members };
  }

  #extend(): ast.Extend {
    const extend: Draft<ast.Extend> = { target: this.#scanner.word('the message to extend'), fields: [], groups: [] };
    this.#block(() => this.#member(extend, { inOneof: false }));
    return extend;
  }

  #member(members: Draft<ast.Members>, { inOneof }: { inOneof: boolean }): void {
    const scanner = this.#scanner;
    const label = LABELS.find((keyword) => scanner.acceptKeyword(keyword));
    if (label && inOneof) scanner.fail(`a member of a oneof cannot be ${label}`);
    if (label === 'required' && this.#isProto3) scanner.fail('proto3 has no required fields');

    const { keyType, type } = this.#type();
    const isMap = keyType !== undefined;
    if (label && isMap) scanner.fail(`a map cannot be ${label}`);
    if (!label && !isMap && !inOneof && !this.#isProto3) {
      scanner.fail('a proto2 field must be optional, required or repeated; for proto3, begin with syntax = "proto3";');
    }

    const name = this.#memberName('a field name');
    scanner.expect('=');
    const tag = scanner.integer('a field number');
    const options = readFieldOptions(scanner, isMap ? 'map' : type);
    if (type === 'group' && !isMap) {
      members.groups.push({ label, tag, options, body: this.#message(name) });
    } else {
      scanner.expect(';');
      members.fields.push({ label, keyType, type, name, tag, options });
    }
  }

  #type(): Pick<ast.Field, 'keyType' | 'type'> {
    const scanner = this.#scanner;
    const type = scanner.word('a type');
    if (type !== 'map' || !scanner.accept('<')) return { keyType: undefined, type };

    const keyType = scanner.word('the type of the keys');
    scanner.expect(',');
    const value = scanner.nested(() => this.#type());
    scanner.expect('>');
    // Confluent takes a map of maps, as it takes any value type that does not resolve.
    return { keyType, type: value.keyType === undefined ? value.type : `map<${value.keyType}, ${value.type}>` };
  }

  #memberName(expected: string): string {
    const name = this.#scanner.word(expected);
    if (/^\d/.test(name)) this.#scanner.fail(`the name ${excerpt(name)} cannot start with a digit`);
    return name;
  }

  #reserved(): ast.Reserved {
    const scanner = this.#scanner;
    const items = this.#commaSeparated(() => (scanner.atString() ? scanner.string('a name') : this.#range()));
    scanner.expect(';');
    return items;
  }

  #extensionRanges(): ast.ExtensionRanges {
    const ranges = this.#commaSeparated(() => this.#range());
    const options = readBracketedOptions(this.#scanner);
    this.#scanner.expect(';');
    return { ranges, options };
  }

  #commaSeparated<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.#scanner.accept(',')) items.push(read());
    return items;
  }

  #range(): ast.Range {
    const scanner = this.#scanner;
    const start = scanner.integer('a number or a range');
    if (!scanner.acceptKeyword('to')) return { start, end: undefined };
    const end = scanner.acceptKeyword('max') ? MAX_TAG : scanner.integer('a number or max');
    return { start, end: Math.min(end, MAX_TAG) };
  }

  #enum(): ast.Enum {
    const name = this.#scanner.word('an enum name');
    const reserved: ast.Reserved[] = [];
    const constants: ast.Constant[] = [];
    const options = this.#blockWithOptions(() => {
      if (this.#scanner.acceptKeyword('reserved')) reserved.push(this.#reserved());
      else constants.push(this.#constant());
    });
    return { name, reserved, options, constants };
  }

  #constant(): ast.Constant {
    const scanner = this.#scanner;
    const name = this.#memberName('the name of a constant');
    scanner.expect('=');
    const number = scanner.integer('a number');
    const options = readBracketedOptions(scanner);
    scanner.expect(';');
    return { name, number, options };
  }

  #service(): ast.Service {
    const name = this.#scanner.word('a service name');
    const rpcs: ast.Rpc[] = [];
    const options = this.#blockWithOptions(() => rpcs.push(this.#rpc()));
    return { name, options, rpcs };
  }

  #rpc(): ast.Rpc {
    const scanner = this.#scanner;
    if (!scanner.acceptKeyword('rpc')) scanner.unexpected('rpc or option');
    const name = scanner.word('an rpc name');
    const request = this.#payload();
    if (!scanner.acceptKeyword('returns')) scanner.unexpected('returns');
    const response = this.#payload();
    if (scanner.peek() === '{') {
      return { name, request, response, options: this.#blockWithOptions(() => scanner.unexpected('option')) };
    }
    scanner.expect(';');
    return { name, request, response, options: [] };
  }

  #payload(): ast.Payload {
    const scanner = this.#scanner;
    scanner.expect('(');
    const stream = scanner.acceptKeyword('stream');
    const type = scanner.word('a message type');
    scanner.expect(')');
    return { type, stream };
  }
}

function emptyContainer(): Draft<ast.Container> {
  return { options: [], messages: [], enums: [], extends: [] };
}
