const NAME = /^[\w.$-]+$/;

/**
 * Reads `k1=v1,k2=[a,b]` as kafka-configs does. A refusal gives a position and quotes nothing, since the text may
 * hold passwords.
 */
export function parseAddConfig(text: string): [name: string, value: string][] {
  const pairs: [string, string][] = [];
  for (let at = 0; at < text.length;) {
    const refusal = (problem: string): Error => new Error(`item ${pairs.length + 1} of --add-config ${problem}.`);
    const equals = text.indexOf('=', at);
    const name = equals < 0 ? '' : text.slice(at, equals).trim();
    if (!NAME.test(name)) throw refusal('is not NAME=VALUE. Put a value that has commas in brackets: NAME=[A,B]');

    const comma = endOfItem(text, equals);
    const value = text.slice(equals + 1, comma).trim();
    const open = value.startsWith('[') ? text.indexOf('[', equals) : undefined;
    if (open === undefined) {
      pairs.push([name, value]);
      at = comma + 1;
      continue;
    }
    const close = closingBracket(text, open);
    const end = endOfItem(text, close);
    if (close < 0 || text.slice(close + 1, end).trim() !== '') {
      throw refusal('starts with [ and does not end with its ]. Give such a value with --add-config-file');
    }
    pairs.push([name, text.slice(open + 1, close).trim()]);
    at = end + 1;
  }
  if (pairs.length === 0) throw new Error('--add-config is empty.');
  return pairs;
}

function endOfItem(text: string, from: number): number {
  const comma = text.indexOf(',', from);
  return comma < 0 ? text.length : comma;
}

/** Brackets nest, as around the IPv6 address in a list of listeners. */
function closingBracket(text: string, open: number): number {
  let depth = 0;
  for (let at = open; at < text.length; at += 1) {
    depth += Number(text[at] === '[') - Number(text[at] === ']');
    if (depth === 0) return at;
  }
  return -1;
}
