import { type Caller, maySee } from '../../platform/caller.ts';
import { HttpError, quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { MAX_EXAMINED_BYTES, MAX_REQUEST_STEPS } from '../limits.ts';
import type { Row } from '../store/mutations.ts';
import type { View } from '../store/view.ts';
import { type Config, DEFAULT_MODE, type Mode } from './config.ts';
import type { Content } from './content.ts';
import {
  type ConfigRecord,
  type ContextRecord,
  keys,
  type ModeRecord,
  ranges,
  type SubjectSummary,
  type Version,
} from './rows.ts';
import {
  compareText,
  GLOBAL_CONTEXT,
  parseRelative,
  parseSubject,
  type Subject,
  type SubjectFilter,
  subjectIn,
} from './subject.ts';

export function requireVisible(caller: Caller, subject: Subject): Subject {
  if (maySee(caller, subject.qualified)) return subject;
  throw new HttpError(403, `This key is limited to subjects that start with ${quote(caller.subjectPrefix ?? '')}.`);
}

/** The registry at one moment, for one caller. */
export class Snapshot {
  readonly view: View;
  readonly caller: Caller;
  readonly now: number;
  #steps = 0;

  constructor(view: View, caller: Caller, now: number) {
    this.view = view;
    this.caller = caller;
    this.now = now;
  }

  maySee(qualified: string): boolean {
    return maySee(this.caller, qualified);
  }

  requireVisible(subject: Subject): Subject {
    return requireVisible(this.caller, subject);
  }

  /** Counts work, whether or not a cache spares it, so that a cold instance and a warm one give the same answer. */
  charge(steps: number): void {
    this.#steps += steps;
    if (this.#steps <= MAX_REQUEST_STEPS) return;
    throw refuse(
      'tooLarge',
      `Reading and comparing the schemas for this request would take over ${MAX_REQUEST_STEPS} steps. ` +
        'Delete old versions, or use a compatibility level that is not transitive.',
    );
  }

  /** The subject that a request for this one is about: itself, or the target of its alias. */
  resolve(named: Subject): Subject {
    this.requireVisible(named);
    this.view.prefetch(() => this.summary(named));
    this.view.prefetch(() => this.config(named));
    const alias = this.ownConfig(named)?.alias;
    return alias ? this.requireVisible(parseRelative(alias, named.context)) : named;
  }

  summary(subject: Subject): SubjectSummary | undefined {
    return this.view.one<SubjectSummary>(keys.subject(subject));
  }

  /** Whether the subject has a live version or, with `deleted`, any. */
  exists(subject: Subject, deleted: boolean): boolean {
    return (this.summary(subject)?.[deleted ? 'count' : 'liveCount'] ?? 0) > 0;
  }

  /** In name order, whoever the caller is. */
  summaries(filter: SubjectFilter): SubjectSummary[] {
    return this.view
      .all<SubjectSummary>(ranges.subjects(filter.stem))
      .filter(({ subject }) => filter.matches(parseSubject(subject)))
      .sort((a, b) => compareText(a.subject, b.subject));
  }

  /** Ascending, soft-deleted ones included. */
  versions(subject: Subject): readonly Version[] {
    return this.view.all<Version>(ranges.versions(subject));
  }

  /** `latest` is the highest live version. A number also finds a soft-deleted one. */
  version(subject: Subject, version: number | 'latest'): Version | undefined {
    return version === 'latest'
      ? this.summary(subject)?.latest
      : this.view.one<Version>(keys.version(subject, version));
  }

  content({ digest }: Version): Content {
    return this.view.blob<Content>(digest);
  }

  /**
   * Yields each version with its content, fetching in growing batches so that an early find stays cheap.
   * What `alsoNeeded` reads is fetched for a whole batch at once too.
   */
  *withContents(
    versions: readonly Version[],
    alsoNeeded?: (version: Version, content: Content) => unknown,
  ): Generator<[Version, Content]> {
    let bytes = 0;
    for (let start = 0; start < versions.length; start = start * 4 + 1) {
      const batch = versions.slice(start, start * 4 + 1);
      bytes += batch.reduce((sum, version) => sum + version.bytes, 0);
      if (bytes > MAX_EXAMINED_BYTES) {
        throw refuse('tooLarge', 'This request would read over 64 MiB of schemas. Narrow it, or delete old versions.');
      }
      yield* this.view.together(batch, (version): [Version, Content] => {
        const content = this.content(version);
        alsoNeeded?.(version, content);
        return [version, content];
      });
    }
  }

  context(context: string): ContextRecord | undefined {
    return this.view.one<ContextRecord>(keys.context(context));
  }

  /** The contexts in use other than the default, in name order. */
  namedContexts(): string[] {
    const records = this.view.all<ContextRecord>(ranges.contexts());
    return records.flatMap(({ context, listed }) => (listed && context.length > 1 ? [context] : [])).sort();
  }

  ownConfig(scope: Subject): Config | undefined {
    const record = this.view.one<ConfigRecord>(keys.config(scope));
    return record && configIn(record);
  }

  /** The config in force. */
  config(scope: Subject): Config {
    return this.view.together(chainOf(scope), (each) => this.ownConfig(each)).find(Boolean) ?? {};
  }

  ownMode(scope: Subject): Mode | undefined {
    return this.view.one<ModeRecord>(keys.mode(scope))?.mode;
  }

  /** The mode in force. */
  mode(scope: Subject): Mode {
    return this.view.together(chainOf(scope), (each) => this.ownMode(each)).find(Boolean) ?? DEFAULT_MODE;
  }
}

/** Where a config or a mode is looked for, nearest first. A named context does not inherit from the default one. */
const chainOf = (scope: Subject): Subject[] => [scope, subjectIn(scope.context), subjectIn(GLOBAL_CONTEXT)];

const parsedConfigs = new WeakMap<Row, Config>();

export function configIn(record: ConfigRecord & Row): Config {
  const config = parsedConfigs.get(record) ?? (JSON.parse(record.config) as Config);
  parsedConfigs.set(record, config);
  return config;
}
