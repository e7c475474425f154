import { inChunks } from '../../platform/async.ts';
import type { Key, Table } from '../../platform/dynamodb/index.ts';
import { type Content, guidOf } from '../model/content.ts';
import { DamagedBlobError, readBlobs, readJsonBlob } from '../store/blobs.ts';
import { changeOf, isEntry, type LogEntry, readLogBefore, readMarkers, streamLogAfter } from '../store/log.ts';
import type { Mutation, Row } from '../store/mutations.ts';
import type { Budget } from './budget.ts';
import type { ContentPage, Edit, Entry, Head, LogPage, RowName, RowPage } from './wire.ts';

const RECORD_KINDS: readonly RowName['kind'][] = ['versions', 'contexts', 'configs', 'modes'];
const KINDS: readonly RowName['kind'][] = [...RECORD_KINDS, 'subjects', 'id', 'shape', 'guid', 'referrers'];

/** Each may inflate to over 1 MiB. */
const BLOBS_PER_READ = 50;

/** Nothing for a key of the log, a blob or a cursor. */
function nameOf({ pk, sk }: Key, kinds = KINDS): RowName | undefined {
  const kind = kinds.find((each) => pk === each || pk.startsWith(`${each}#`));
  return kind && { kind, key: `${pk} ${sk}` };
}

export async function readHead(table: Table): Promise<Head> {
  const [last] = await readLogBefore(table, Number.MAX_SAFE_INTEGER, 1);
  return { sequence: last?.sequence ?? 0, unfinished: (await readMarkers(table)).map(({ sequence }) => sequence) };
}

export interface LogQuery {
  readonly after: number;
  /** How many edits of the first change an earlier page had. */
  readonly skip: number;
  readonly through: number;
  readonly indexes: boolean;
}

export async function readLogPage(table: Table, budget: Budget, query: LogQuery): Promise<LogPage> {
  const entries: Entry[] = [];
  for await (const stored of streamLogAfter(table, query.after)) {
    if (!isEntry(stored) || stored.sequence > query.through) break;
    const { edits: all, ...entry } = await readEntry(table, stored, query.indexes ? KINDS : RECORD_KINDS);
    const skipped = entries.length === 0 ? query.skip : 0;
    const edits: Edit[] = [];
    entries.push({ ...entry, edits });

    for (const edit of all.slice(skipped)) {
      if (!budget.admits(edit)) return { entries, next: { after: entry.sequence - 1, skip: skipped + edits.length } };
      edits.push(edit);
    }
    if (!budget.admits({ ...entry, edits: [] }) || !budget.hasTime) {
      return { entries, next: { after: entry.sequence, skip: 0 } };
    }
  }
  return { entries };
}

async function readEntry(table: Table, stored: LogEntry, kinds: readonly RowName['kind'][]): Promise<Entry> {
  const { sequence } = stored;
  try {
    const { action, origin } = changeOf(stored);
    const mutations =
      'blob' in stored ? await readJsonBlob(table, stored.blob) : (JSON.parse(stored.mutations) as unknown);
    const edits = (mutations as Mutation[]).flatMap(({ pk, sk, ...edit }) => {
      const name = nameOf({ pk, sk }, kinds);
      return name ? [{ ...name, ...edit }] : [];
    });
    return { sequence, action, origin, edits };
  } catch (error) {
    if (error instanceof DamagedBlobError || error instanceof SyntaxError) return { sequence, edits: [] };
    throw error;
  }
}

/** The rows as the table has them, which an audit holds against the log. */
export async function readRowPage(table: Table, after: Key | undefined): Promise<RowPage> {
  const { items, next } = await table.scan<Row>(after);
  const rows = items.flatMap(({ pk, sk, sequence, ...fields }) => {
    const name = nameOf({ pk, sk });
    return name ? [{ ...name, sequence, fields }] : [];
  });
  return { rows, next: next && Buffer.from(JSON.stringify(next)).toString('base64url') };
}

export async function readContentPage(table: Table, budget: Budget, digests: readonly string[]): Promise<ContentPage> {
  const contents: ContentPage['contents'][number][] = [];
  for (const batch of inChunks(digests, BLOBS_PER_READ)) {
    const readable = await readWhatIsSound(table, [...new Set(batch)]);
    for (const digest of batch) {
      const content = readable.get(digest);
      const item = { digest, found: content && { guid: guidOf(content), content } };
      if (!budget.admits(item)) return { contents };
      contents.push(item);
    }
    if (!budget.hasTime) break;
  }
  return { contents };
}

async function readWhatIsSound(table: Table, digests: readonly string[]): Promise<Map<string, Content>> {
  try {
    const blobs = await readBlobs(table, digests);
    const parsed = blobs.map(({ digest, json }) => [digest, JSON.parse(json) as Content | Mutation[]] as const);
    return new Map(parsed.flatMap(([digest, value]) => (Array.isArray(value) ? [] : [[digest, value] as const])));
  } catch (error) {
    if (!(error instanceof DamagedBlobError)) throw error;
    const singly = digests.length > 1 ? await Promise.all(digests.map((each) => readWhatIsSound(table, [each]))) : [];
    return new Map(singly.flatMap((found) => [...found]));
  }
}
