import * as z from 'zod/mini';
import type {
  ContentPage,
  Entry,
  Head,
  LogPage,
  RowPage,
  StepResults,
  StoredRow,
} from '../../../functions/registry/maintenance/wire.ts';
import { type RegistryClient, RegistryError } from '../../client.ts';
import { ignoreUnsupported } from '../protocol/reader.ts';

const BASE = '/weir/v1/maintenance';
const DIGESTS_PER_REQUEST = 500;

const headAnswer = z.object({ sequence: z.int(), unfinished: z.array(z.int()) });
const versionAnswer = z.object({ commitId: z.string().check(z.startsWith('weir-')) });

export type FoundContent = ContentPage['contents'][number]['found'];

/** Weir's own routes for its operators. Once `head` has answered as Weir does, their answers are trusted. */
export class Maintenance {
  readonly client: RegistryClient;

  private constructor(client: RegistryClient) {
    this.client = client;
  }

  /** Nothing for any other registry. */
  static async detect(client: RegistryClient): Promise<Maintenance | undefined> {
    const head = await client.get(`${BASE}/head`).catch(async (error: unknown) => {
      const isForbidden = error instanceof RegistryError && error.status === 403;
      // Others may forbid whatever route they do not know.
      return isForbidden && !(await callsItselfWeir(client)) ? undefined : ignoreUnsupported(error);
    });
    return headAnswer.safeParse(head).success ? new Maintenance(client) : undefined;
  }

  static async require(client: RegistryClient): Promise<Maintenance> {
    const weir = await Maintenance.detect(client);
    if (weir) return weir;
    throw new Error(`${client.url} is not a Weir. For other registries, use migrate or verify with --from and --to.`);
  }

  async head(): Promise<Head> {
    return headAnswer.parse(await this.client.get(`${BASE}/head`));
  }

  /** Every change in the range. One that the log lacks comes with no action, as does one that cannot be read. */
  async *log(range: { after: number; through: number; indexes: boolean }): AsyncGenerator<Entry> {
    let last = range.after;
    function* gapBefore(sequence: number): Generator<Entry> {
      while (last + 1 < sequence) yield { sequence: (last += 1), edits: [] };
      last = sequence;
    }

    for (let next: LogPage['next'] = { after: range.after, skip: 0 }; next;) {
      const page = (await this.client.get(`${BASE}/log`, { ...range, ...next })) as LogPage;
      for (const entry of page.entries) {
        yield* gapBefore(entry.sequence);
        yield entry;
      }
      next = page.next;
    }
    yield* gapBefore(range.through + 1);
  }

  async *rows(): AsyncGenerator<StoredRow> {
    let cursor: string | undefined;
    do {
      const page = (await this.client.get(`${BASE}/rows`, { cursor })) as RowPage;
      yield* page.rows;
      cursor = page.next;
    } while (cursor);
  }

  /** Each item with its content, in order, a page in memory at a time. */
  async *withContents<Item extends { digest: string }>(items: readonly Item[]): AsyncGenerator<[Item, FoundContent]> {
    for (let start = 0; start < items.length;) {
      const batch = items.slice(start, start + DIGESTS_PER_REQUEST);
      const digests = batch.map(({ digest }) => digest);
      const { contents } = (await this.client.post(`${BASE}/contents`, { digests })) as ContentPage;
      for (const [index, item] of batch.slice(0, contents.length).entries()) yield [item, contents[index]?.found];
      start += contents.length;
    }
  }

  /** For each step, why it was refused, or null. */
  async takeSteps(origin: string, steps: readonly object[]): Promise<(string | null)[]> {
    const refusals: (string | null)[] = [];
    while (refusals.length < steps.length) {
      const body = { origin, steps: steps.slice(refusals.length) };
      refusals.push(...((await this.client.post(`${BASE}/steps`, body)) as StepResults).refusals);
    }
    return refusals;
  }

  async takeStep(origin: string, step: object): Promise<void> {
    const [refusal] = await this.takeSteps(origin, [step]);
    if (refusal) throw new Error(refusal);
  }
}

async function callsItselfWeir(client: RegistryClient): Promise<boolean> {
  return versionAnswer.safeParse(await client.get('/v1/metadata/version').catch(() => undefined)).success;
}
