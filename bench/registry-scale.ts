/** Times the registry through HTTP with 100,000 subjects stored, one of which has 10,000 versions. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { avro } from '../functions/formats/avro/index.ts';
import { toAttributes } from '../functions/platform/dynamodb/client.ts';
import { contentOf, guidOf } from '../functions/registry/model/content.ts';
import { keys, type Version } from '../functions/registry/model/rows.ts';
import { parseSubject } from '../functions/registry/model/subject.ts';
import { put, putVersion } from '../functions/registry/model/writes.ts';
import { shapeOf } from '../functions/registry/operations/match.ts';
import { Parsed } from '../functions/registry/operations/parsing.ts';
import { blobOf, chunksOf } from '../functions/registry/store/blobs.ts';
import { applyMutation } from '../functions/registry/store/mutations.ts';
import { tableNameOf } from '../local/addresses.ts';
import { openDataFolder } from '../local/data-folder.ts';
import { ensureTables } from '../local/dynamodb/index.ts';
import { topologyTables } from '../local/tables.ts';

const SUBJECTS = 100_000;
const VERSIONS = 10_000;

function schemaOf(field: string): string {
  return JSON.stringify({ type: 'record', name: 'Event', fields: [{ name: field, type: 'string', default: '' }] });
}

/** What registering would store, but for the log. Filling the table through HTTP would take far longer. */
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

async function fill(dataFolder: string): Promise<void> {
  const { dynamo } = await openDataFolder({ dataFolder });
  await ensureTables(dynamo, topologyTables());
  for (let id = 1; id < SUBJECTS + VERSIONS; id += 1) {
    const rows = id <= VERSIONS ? rowsOf('long', id, id) : rowsOf(`topic-${id}-value`, 1, id);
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

async function measure(url: string): Promise<void> {
  const results: Record<string, object> = {};
  async function time(label: string, method: string, path: string, body?: object): Promise<void> {
    const started = performance.now();
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    const answer: unknown = await response.json();
    if (!response.ok) throw new Error(`${label}: ${JSON.stringify(answer)}`);
    results[label] = { ms: Math.round(performance.now() - started), items: Array.isArray(answer) ? answer.length : 1 };
  }

  await time('first request', 'POST', '/subjects/first/versions', { schema: schemaOf('first') });
  await time('by ID', 'GET', '/schemas/ids/77777');
  await time('latest of 10,000', 'GET', '/subjects/long/versions/latest');
  await time('lookup among 10,000', 'POST', '/subjects/long', { schema: schemaOf('f5') });
  await time('register after 10,000', 'POST', '/subjects/long/versions', { schema: schemaOf('next') });
  await time('list versions', 'GET', '/subjects/long/versions');
  await time('list subjects', 'GET', '/subjects');
  await time('list subjects again', 'GET', '/subjects');
  await time('last page of schemas', 'GET', '/schemas?offset=109000');
  await time('set a level', 'PUT', '/config/long', { compatibility: 'FULL_TRANSITIVE' });
  await time('register against all 10,000', 'POST', '/subjects/long/versions', { schema: schemaOf('last') });
  await time('soft-delete 10,000', 'DELETE', '/subjects/long');
  await time('delete 10,000 for good', 'DELETE', '/subjects/long?permanent=true');
  console.table(results);
}

const dataFolder = mkdtempSync(join(tmpdir(), 'weir-bench-'));
await fill(dataFolder);
const args = ['dist/bin/weir.js', 'local', '--port', '0', '--data', dataFolder, '--clock', '2027-01-04'];
const weir = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
try {
  const [welcome] = (await once(weir.stdout, 'data')) as [Buffer];
  await measure(/http:\S+/.exec(welcome.toString())?.[0] ?? '');
} finally {
  weir.kill();
  await once(weir, 'exit');
  rmSync(dataFolder, { recursive: true });
}
