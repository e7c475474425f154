/** Each real client is a small program that reads `{url, key, jobs}` and prints a result for each job. */

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import type { SchemaType } from '../../../functions/formats/index.ts';
import { Client } from '../../support/http.ts';
import { spawnWeirLocal, startProgram } from '../../support/process.ts';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const CACHE = pathOf('../../../.cache/interop');
const ADMIN_KEY = 'root:a-secret-for-tests';

const PROGRAMS = {
  confluent: [process.execPath, pathOf('node/confluent.js')],
  kafkajs: [process.execPath, pathOf('node/kafkajs.js')],
  python: [`${CACHE}/python/bin/python`, pathOf('python/peer.py')],
  go: [`${CACHE}/bin/franz-go`],
} as const;

export type Peer = keyof typeof PROGRAMS;
export const PEERS = Object.keys(PROGRAMS) as Peer[];

interface Write {
  format: SchemaType;
  topic: string;
  value: unknown;
  schema?: string;
  imports?: { name: string; text: string }[];
  /** The client must register nothing, and use what is there. */
  registered?: boolean;
}

interface Read {
  format: SchemaType;
  topic: string;
  /** A Kafka record's value, in base64. */
  bytes: string;
}

interface Result {
  bytes?: string;
  value?: unknown;
  error?: string;
}

export async function runPeer(peer: Peer, { url, key }: { url: string; key: string }, jobs: (Write | Read)[]) {
  const [program, ...args] = PROGRAMS[peer];
  const generated = `${CACHE}/generated`;
  const env = { GENERATED: generated, PYTHONPATH: generated, NO_PROXY: '127.0.0.1', no_proxy: '127.0.0.1' };
  const input = JSON.stringify({ url, key, jobs });
  const { code, stdout, stderr } = await startProgram(program, args, { env, input }).ended;
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout) as Result[];
}

/** `weir local --auth`, with the keys that a producer and a consumer would have. */
export async function startSecuredWeir() {
  const { url } = await spawnWeirLocal({ args: ['--auth'], env: { WEIR_ADMIN_KEY: ADMIN_KEY } });
  const admin = new Client(url, ADMIN_KEY);
  const as = async (role: string) => {
    const { body } = await admin.post('/weir/v1/keys', { owner: role, role });
    return { url, key: `${body.id}:${body.secret}` };
  };
  return { url, admin, writer: await as('writer'), reader: await as('reader') };
}

function order(format: SchemaType, path: string, name: string, importPath: string) {
  const file = pathOf(`schemas/${path}`);
  const imports = [{ name, text: readFileSync(pathOf(`schemas/${importPath}`), 'utf8') }];
  return { format, file, schema: readFileSync(file, 'utf8'), imports };
}

/** One message in the three formats. Each refers to a Money in a second file, which kafkajs finds by its `$id`. */
export const ORDER_SCHEMAS = [
  order('AVRO', 'avro/order.avsc', 'acme.Money', 'avro/money.avsc'),
  order('PROTOBUF', 'protobuf/acme/order.proto', 'acme/money.proto', 'protobuf/acme/money.proto'),
  order('JSON', 'json/order.json', 'money.json', 'json/money.json'),
] as const;

export const ORDER = { id: 'Zoë-7', total: { currency: 'EUR', cents: 1250 }, items: ['tea', '茶'] };
