import { maySee } from '../../platform/caller.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { parseSubject, type RegistryReader, type Subject } from '../../registry/index.ts';
import type { Exporter } from '../exporter.ts';
import { Ledger, type LedgerEntry } from '../ledger.ts';
import { Naming } from '../naming.ts';
import { selectorOf } from '../selection.ts';
import type { Destination, Holdings } from './destination.ts';

/** The two ends of an exporter, and how subjects correspond between them. */
export class Link {
  readonly exporter: Exporter;
  readonly source: RegistryReader;
  readonly destination: Destination;
  readonly naming: Naming;
  readonly ledger: Ledger;
  readonly #matches: (subject: Subject) => boolean;
  readonly #known = new Map<string, unknown>();

  constructor(runtime: Runtime, exporter: Exporter, source: RegistryReader, destination: Destination) {
    this.exporter = exporter;
    this.source = source;
    this.destination = destination;
    this.naming = new Naming(exporter.definition, exporter.autoContext);
    this.ledger = new Ledger(runtime, exporter.id);
    this.#matches = selectorOf(exporter.definition.subjects);
  }

  selects(subject: string): boolean {
    return maySee(this.exporter, subject) && this.#matches(parseSubject(subject));
  }

  targetOf(subject: string): Subject {
    return this.naming.subject(parseSubject(subject));
  }

  /** Whether deletes follow: the subject was exported under its present name, and the exporter still wants it. */
  follows(entry: LedgerEntry | undefined): boolean {
    if (entry === undefined || entry.target !== this.targetOf(entry.subject).qualified) return false;
    return entry.isReferenced ?? this.selects(entry.subject);
  }

  /** Whoever changes the subject keeps the answer up to date. */
  holdings(target: Subject): Promise<Holdings> {
    return this.once(`holdings ${target.qualified}`, () => this.destination.holdings(target));
  }

  /** Does something once, until `forget`. `key` must name all that it depends on. */
  async once<Result>(key: string, run: () => Promise<Result>): Promise<Result> {
    if (!this.#known.has(key)) this.#known.set(key, await run());
    return this.#known.get(key) as Result;
  }

  forget(): void {
    this.#known.clear();
  }
}
