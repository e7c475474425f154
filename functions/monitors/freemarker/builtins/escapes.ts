import { Fault, quote } from '../errors.ts';
import { plain, taking, type Builtin, type Builtins, type Call } from './call.ts';
import { splitText } from './strings.ts';

const ENTITIES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };
const CONTROLS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\b': '\\b', '\f': '\\f' };

/** Beside quotes and controls, whatever could end a script, a comment or a CDATA section around the string. */
const UNSAFE_IN_SCRIPT = /["\\\p{Cc}\u2028\u2029]|(?<=^|<)\/|(?<=^|^[\]-]|\]\]|--)>|<(?=[!?]|$)/gu;

const escaping = (pattern: RegExp, escape: (character: string) => string): Builtin =>
  plain((call) => splitText(call).replace(pattern, escape));
const markup = (apostrophe: string): Builtin => escaping(/[<>&"']/g, (character) => ENTITIES[character] ?? apostrophe);
const hex = (character: string, width: number): string =>
  character.charCodeAt(0).toString(16).toUpperCase().padStart(width, '0');

export const ESCAPE_BUILTINS: Builtins = {
  html: markup('&#39;'),
  xhtml: markup('&#39;'),
  xml: markup('&apos;'),
  rtf: escaping(/[\\{}]/g, (character) => `\\${character}`),
  json_string: escaping(UNSAFE_IN_SCRIPT, forJson),
  js_string: escaping(new RegExp(`'|${UNSAFE_IN_SCRIPT.source}`, 'gu'), forJavaScript),
  j_string: escaping(/["\\]|[^ -\uffff]/g, (character) => forJson(character).toLowerCase()),
  url: taking(0, 1, (call) => forUrl(call, /[^\w.!~*'()-]+/g)),
  url_path: taking(0, 1, (call) => forUrl(call, /[^\w.!~*'()/-]+/g)),
};

function forJson(character: string): string {
  return CONTROLS[character] ?? ('"\\/'.includes(character) ? `\\${character}` : `\\u${hex(character, 4)}`);
}

function forJavaScript(character: string): string {
  if (`'>`.includes(character)) return `\\${character}`;
  return forJson(character).replace('\\u00', '\\x');
}

function forUrl(call: Call, unsafe: RegExp): string {
  const text = splitText(call);
  const charset = call.string(0, call.context.settings.urlCharset);
  if (charset === '') throw new Fault('?url needs a character set: write ?url("UTF-8")');
  const isUtf8 = /^utf-?8$/i.test(charset);
  if (!isUtf8 && !/^(?:iso-8859-1|latin1)$/i.test(charset)) throw new Fault(`Unknown character set ${quote(charset)}`);

  return text.replace(unsafe, (run) => {
    const bytes = isUtf8 ? Buffer.from(run) : Buffer.from(run.replace(/[\u0100-\u{10ffff}]/gu, '?'), 'latin1');
    return bytes.toString('hex').toUpperCase().replace(/../g, '%$&');
  });
}
