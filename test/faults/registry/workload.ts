/** Random operations on so few subjects and schemas that they keep meeting. */
import { range } from '../../support/schemas.ts';
import type { Random } from '../random.ts';
import { BASE, GLOBAL, type Operation, type Read, type Schema, type Write } from './operations.ts';

/** Is mostly in IMPORT mode. */
const MIRROR = 'mirror';
/** Starts soft-deleted, with too many versions for one transaction, so that the delete is left to the finisher. */
const WIDE = 'wide';
const WIDE_VERSIONS = 34;
export const SUBJECTS = ['a', 'b', BASE, MIRROR, WIDE];

export const OPENING: Write[] = [
  ...range(WIDE_VERSIONS).map((n): Write => ({
    do: 'register',
    subject: WIDE,
    schema: { name: `f${n}`, kind: 'string' },
  })),
  { do: 'deleteSubject', subject: WIDE, permanent: false },
  // Nothing touches this subject again, so each cold instance must find the delete in its rows.
  { do: 'register', subject: 'retired', schema: { name: 'retired', kind: 'string' } },
  { do: 'deleteSubject', subject: 'retired', permanent: false },
  { do: 'setMode', subject: MIRROR, mode: 'IMPORT' },
  { do: 'register', subject: BASE, schema: { name: 'base0', kind: 'string' } },
];

/** Reads that show the whole state. */
export const AUDIT: Read[] = [
  { read: 'everything' },
  { read: 'lastChange' },
  ...SUBJECTS.flatMap((subject): Read[] => [
    { read: 'level', subject },
    { read: 'mode', subject },
  ]),
];

/** An import may give an ID that was deleted for good to another schema. These are the only schemas imported. */
export const isImported = (label: string) => label.startsWith('imported');

export class Workload {
  readonly #random: Random;
  /** What answers have shown, so that operations aim near it. */
  readonly #lastVersions = new Map<string, number>();
  #maxId = 1;
  #newSchemas = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  learn(subject: string, { id, version }: { id: number; version: number }) {
    this.#lastVersions.set(subject, version);
    this.#maxId = Math.max(this.#maxId, id);
  }

  /** What one client does next: mostly one operation, and sometimes two of which the second needs the first. */
  next(): Operation[] {
    const subject = this.#random.pick(SUBJECTS);
    const version = this.#near(this.#lastVersions.get(subject) ?? 1);
    const steps = this.#random.pick([[false], [true], [false, true], [false, true]]);
    const shares = { register: 0.36, deleteVersion: 0.1, deleteSubject: 0.04, level: 0.06, mode: 0.04 };
    switch (this.#random.oneOf(shares)) {
      case 'register':
        return [this.#registration(subject)];
      case 'deleteVersion':
        return steps.map((permanent) => ({ do: 'deleteVersion', subject, version, permanent }));
      case 'deleteSubject':
        return steps.map((permanent) => ({ do: 'deleteSubject', subject, permanent }));
      case 'level':
        return [this.#levelChange(subject)];
      case 'mode':
        return [this.#random.pick(['READONLY', 'IMPORT', 'READWRITE'] as const), usualModeOf(subject)].map((mode) => ({
          do: 'setMode',
          subject,
          mode,
        }));
      case undefined:
        return [this.#read(subject)];
    }
  }

  #registration(subject: string): Write {
    if (!this.#random.chance(subject === MIRROR ? 0.8 : subject === BASE ? 0 : 0.05)) {
      return { do: 'register', subject, schema: this.#schema(subject) };
    }
    const id = this.#near(this.#maxId + 3, 6);
    return { do: 'register', subject, schema: { name: `imported${id}`, kind: 'string' }, id };
  }

  #levelChange(subject: string): Write {
    const level = this.#random.pick(['NONE', 'BACKWARD', 'FULL_TRANSITIVE', undefined] as const);
    if (!level) return { do: 'clearLevel', subject };
    return { do: 'setLevel', subject: this.#random.pick([subject, subject, GLOBAL]), level };
  }

  #read(subject: string) {
    const id = this.#near(this.#maxId + 1, 8);
    return this.#random.pick<Read>([
      { read: 'lookUp', subject, schema: this.#schema(subject) },
      { read: 'compatible', subject, schema: this.#schema(subject) },
      { read: this.#random.pick(['level', 'mode'] as const), subject },
      { read: this.#random.pick(['subjects', 'everything', 'lastChange'] as const) },
      { read: 'latest', subject },
      { read: 'versions', subject },
      { read: 'referrers', version: this.#baseVersion() },
      { read: 'byId', id },
      { read: 'byId', id },
    ]);
  }

  #schema(subject: string): Schema {
    const n = this.#random.chance(0.4) ? `new${(this.#newSchemas += 1)}` : this.#random.pick(range(3));
    if (subject === BASE) return { name: `base${n}`, kind: 'string' };
    const kind = this.#random.chance(0.2) ? 'boolean' : 'string';
    return { name: `f${n}`, kind, uses: this.#random.chance(0.25) ? this.#baseVersion() : undefined };
  }

  #baseVersion() {
    return this.#near(this.#lastVersions.get(BASE) ?? 1);
  }

  #near(highest: number, spread = 3) {
    return Math.max(1, highest - this.#random.pick(range(spread)));
  }
}

const usualModeOf = (subject: string) => (subject === MIRROR ? ('IMPORT' as const) : ('READWRITE' as const));
