/** Fills a data folder with the rows that registering would store, but for the log. Through HTTP it takes far longer. */
import { avro } from '../../functions/formats/avro/index.ts';
import { toAttributes } from '../../functions/platform/dynamodb/client.ts';
import { contentOf, guidOf } from '../../functions/registry/model/content.ts';
import { keys, type Version } from '../../functions/registry/model/rows.ts';
import { parseSubject } from '../../functions/registry/model/subject.ts';
import { put, putVersion } from '../../functions/registry/model/writes.ts';
import { shapeOf } from '../../functions/registry/operations/match.ts';
import { Parsed } from '../../functions/registry/operations/parsing.ts';
import { blobOf, chunksOf } from '../../functions/registry/store/blobs.ts';
import { applyMutation } from '../../functions/registry/store/mutations.ts';
import { tableNameOf } from '../../local/addresses.ts';
import { openDataFolder } from '../../local/data/folder.ts';
import { topologyTables } from '../../local/data/tables.ts';
import { ensureTables } from '../../local/dynamodb/index.ts';

export interface Size {
  /** Of the subject `long`, which have the IDs from 1. */
  readonly versions: number;
  /** Each with one version, and named for its ID. */
  readonly subjects: number;
}

export const subjectWithId = (id: number): string => `topic-${id}-value`;

export function schemaOf(field: string): string {
  return JSON.stringify({ type: 'record', name: 'Event', fields: [{ name: field, type: 'string', default: '' }] });
}

function rowsOf(name: string, number: number, id: number): object[] {
  const subject = parseSubject(name);
  const content = contentOf({ schemaType: 'AVRO', schema: schemaOf(`f${id}`) });
  const parsed = new Parsed(avro, avro.parse({ text: content.schema, references: [] }, { validation: 'strict' }), []);
  const blob = blobOf(content);
  const [guid, shape, { digest }] = [guidOf(content), shapeOf({ content, parsed }), blob];
  const facts = { guid, digest, shape, schemaType: content.schemaType, bytes: blob.json.length, ts: 0, deleted: false };
  const latest: Version = { subject: name, version: number, id, ...facts };
  const summary = { subject: name, latest, highest: number, liveCount: number, count: number };
  const entry = { context: '.', id, digest };
  const mutations = [
    ...putVersion(subject, latest),
    put(keys.subject(subject), summary),
    put(keys.guid(guid, entry), entry),
    put(keys.context('.'), { context: '.', maxId: id, listed: true }),
  ];
  return [...chunksOf(blob), ...mutations.flatMap((mutation) => applyMutation(mutation, 0, undefined) ?? [])];
}

export async function fill(dataFolder: string, { versions, subjects }: Size): Promise<void> {
  const { dynamo } = await openDataFolder({ dataFolder });
  await ensureTables(dynamo, topologyTables());
  for (let id = 1; id <= versions + subjects; id += 1) {
    const rows = id <= versions ? rowsOf('long', id, id) : rowsOf(subjectWithId(id), 1, id);
    const RequestItems = { [tableNameOf('schemas')]: rows.map((row) => ({ PutRequest: { Item: toWire(row) } })) };
    const { status, body } = await dynamo.call('BatchWriteItem', { RequestItems });
    if (status !== 200) throw new Error(JSON.stringify(body));
  }
  await dynamo.close();
}

function toWire(row: object): object {
  const { data, ...rest } = toAttributes(row);
  return data?.B ? { ...rest, data: { B: Buffer.from(data.B).toString('base64') } } : rest;
}
