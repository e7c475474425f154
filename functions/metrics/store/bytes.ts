/** Varints by arithmetic, because JavaScript's bit operators stop at 32 bits and times need more. */

const RADIX = 128;

/** Maps 0, -1, 1, -2… to 0, 1, 2, 3…, so that a small number is short whatever its sign. */
export const zigzag = (number: number): number => (number < 0 ? -2 * number - 1 : 2 * number);
export const unzigzag = (number: number): number => (number % 2 === 1 ? -(number + 1) / 2 : number / 2);

export class ByteWriter {
  readonly #bytes: number[] = [];
  readonly #scratch = Buffer.alloc(Float64Array.BYTES_PER_ELEMENT);

  varint(whole: number): void {
    let rest = whole;
    for (; rest >= RADIX; rest = Math.floor(rest / RADIX)) this.#bytes.push((rest % RADIX) + RADIX);
    this.#bytes.push(rest);
  }

  double(value: number): void {
    this.#scratch.writeDoubleBE(value);
    this.#bytes.push(...this.#scratch);
  }

  finish(): Buffer {
    return Buffer.from(this.#bytes);
  }
}

/** Throws on reading past the end. */
export class ByteReader {
  readonly #view: DataView;
  #offset = 0;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  varint(): number {
    for (let whole = 0, weight = 1; ; weight *= RADIX) {
      const byte = this.#view.getUint8(this.#offset++);
      if (byte < RADIX) return whole + byte * weight;
      whole += (byte - RADIX) * weight;
    }
  }

  double(): number {
    const value = this.#view.getFloat64(this.#offset);
    this.#offset += Float64Array.BYTES_PER_ELEMENT;
    return value;
  }
}
