/** Number literals, and their normal forms. */

/** Longer literals fit no Protobuf type, and are left as they are. */
const MAX_LITERAL_LENGTH = 400;
const FLOAT_DIGITS = 9;

const INTEGER = /^([-+]?)(?:(0[xX][0-9a-fA-F]+|[1-9]\d*)|(0[0-7]*))$/;
const FLOAT = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?[fF]?$/;

let roundingFormat: Intl.NumberFormat | undefined;
let exactFormat: Intl.NumberFormat | undefined;

export function parseInteger(text: string): bigint | undefined {
  const match = text.length <= MAX_LITERAL_LENGTH ? INTEGER.exec(text) : null;
  if (!match) return undefined;
  const [, sign, hexOrDecimal, octal] = match;
  const magnitude = BigInt(hexOrDecimal ?? `0o${octal}`);
  return sign === '-' ? -magnitude : magnitude;
}

export function isFloatLiteral(text: string): boolean {
  return text.length <= MAX_LITERAL_LENGTH && FLOAT.test(text);
}

/** Plain decimal with at most three decimals, as in Confluent, whose hashes depend on it. Other words stay. */
export function normalOptionNumber(word: string): string {
  return normalNumber(word, (value) => {
    roundingFormat ??= plainDecimal({ maximumFractionDigits: 3, roundingMode: 'halfEven' });
    return roundingFormat.format(narrowed(value));
  });
}

/** Plain decimal. Confluent rounds defaults too, but that changes what readers see: `1e-7` would become `0`. */
export function normalDefaultNumber(word: string): string {
  return normalNumber(word, (value) => {
    exactFormat ??= plainDecimal({ maximumSignificantDigits: 21 });
    return exactFormat.format(value);
  });
}

function normalNumber(word: string, format: (value: number) => string): string {
  // To Confluent a word that starts with a dot, such as `.5`, is not a number.
  if (word.startsWith('.')) return word;
  const integer = parseInteger(word);
  if (integer !== undefined) return integer.toString();
  const value = isFloatLiteral(word) ? parseFloat(word) : NaN;
  return Number.isFinite(value) ? format(value) : word;
}

function plainDecimal(options: Intl.NumberFormatOptions): Intl.NumberFormat {
  return new Intl.NumberFormat('en-US', { useGrouping: false, ...options });
}

/** Confluent reads a number as a 32-bit float when that float's shortest spelling is the number. */
function narrowed(value: number): number {
  const float = Math.fround(value);
  for (let digits = 1; digits <= FLOAT_DIGITS; digits += 1) {
    const spelled = Number(float.toPrecision(digits));
    if (Math.fround(spelled) === float) return spelled === value ? float : value;
  }
  return value;
}
