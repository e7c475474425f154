/**
 * A block is one byte that says whether the rest is deflated, then varints with like kept beside like: the number of
 * columns, each one's step from the previous slot, each one's length, all the times, and all the values.
 */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { partitionPoint } from '../../platform/collections.ts';
import type { Point } from '../series.ts';
import { ByteReader, ByteWriter, unzigzag, zigzag } from './bytes.ts';

const PLAIN = 1;
const DEFLATED = 2;

/** A value is its digits and one of these divisors, or else `RAW` and a double. */
const DIVISORS = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];
const RAW = DIVISORS.length;
const VALUE_FORMS = RAW + 1;
const MAX_DIGITS = 2 ** 48;

export interface Column {
  readonly slot: number;
  /** Oldest first. */
  readonly points: readonly Point[];
}

/** Flat lists, which take a fraction of the memory that an object for each point would. */
export interface Block {
  readonly slots: readonly number[];
  /** Where each slot's times and values end. */
  readonly ends: readonly number[];
  readonly times: readonly number[];
  readonly values: readonly number[];
}

/** The columns must be in the order of their slots. Values come back exactly, except that -0 is 0. */
export function encodeBlock(columns: readonly Column[]): Uint8Array {
  const writer = new ByteWriter();
  writer.varint(columns.length);
  columns.forEach(({ slot }, i) => writer.varint(slot - (columns[i - 1]?.slot ?? 0)));
  for (const { points } of columns) writer.varint(points.length);
  const predictor = new TimePredictor();
  for (const { points } of columns) {
    for (const { time } of points) writer.varint(zigzag(predictor.errorOf(time)));
    predictor.nextColumn();
  }
  for (const { points } of columns) for (const { value } of points) writeValue(writer, value);

  const plain = writer.finish();
  const deflated = deflateRawSync(plain);
  return Buffer.concat(deflated.length < plain.length ? [Buffer.of(DEFLATED), deflated] : [Buffer.of(PLAIN), plain]);
}

export function decodeBlock(data: Uint8Array): Block {
  const [format] = data;
  if (format !== PLAIN && format !== DEFLATED) throw new Error(`A block has the unknown format ${format}`);
  const reader = new ByteReader(format === PLAIN ? data.subarray(1) : inflateRawSync(data.subarray(1)));

  const columns = reader.varint();
  const slots = readRunningTotals(reader, columns);
  const ends = readRunningTotals(reader, columns);
  const times: number[] = [];
  const predictor = new TimePredictor();
  for (const end of ends) {
    while (times.length < end) times.push(predictor.timeOf(unzigzag(reader.varint())));
    predictor.nextColumn();
  }
  return { slots, ends, times, values: times.map(() => readValue(reader)) };
}

export function pointsOfSlot({ slots, ends, times, values }: Block, slot: number): Point[] {
  const column = partitionPoint(slots, (each) => each < slot);
  if (slots[column] !== slot) return [];
  const first = ends[column - 1] ?? 0;
  return times.slice(first, ends[column]).map((time, i) => ({ time, value: values[first + i] ?? NaN }));
}

/** Expects a column to start when the one before did, and to keep its pace. Only the error is stored: mostly 0. */
class TimePredictor {
  #columnStart = 0;
  #previous: number | undefined;
  #step = 0;

  errorOf(time: number): number {
    const error = time - this.#expected();
    this.timeOf(error);
    return error;
  }

  timeOf(error: number): number {
    const time = this.#expected() + error;
    if (this.#previous === undefined) this.#columnStart = time;
    else this.#step = time - this.#previous;
    this.#previous = time;
    return time;
  }

  nextColumn(): void {
    this.#previous = undefined;
  }

  #expected(): number {
    return this.#previous === undefined ? this.#columnStart : this.#previous + this.#step;
  }
}

function readRunningTotals(reader: ByteReader, count: number): number[] {
  const totals: number[] = [];
  while (totals.length < count) totals.push((totals.at(-1) ?? 0) + reader.varint());
  return totals;
}

function writeValue(writer: ByteWriter, value: number): void {
  for (const [form, divisor] of DIVISORS.entries()) {
    const digits = Math.round(value * divisor);
    if (Math.abs(digits) < MAX_DIGITS && digits / divisor === value) {
      writer.varint(zigzag(digits) * VALUE_FORMS + form);
      return;
    }
  }
  writer.varint(RAW);
  writer.double(value);
}

function readValue(reader: ByteReader): number {
  const head = reader.varint();
  const divisor = DIVISORS[head % VALUE_FORMS];
  return divisor === undefined ? reader.double() : unzigzag(Math.floor(head / VALUE_FORMS)) / divisor;
}
