import type { Dependency } from '../../functions/formats/format.ts';
import { describe, expect, it } from 'vitest';
import {
  type PairCase,
  pairCases,
  type RecordedDependency,
  sourceOf,
  type TextCase,
  textCases,
} from '../formats/recordings.ts';
import type { Client } from '../support/http.ts';
import { startWeir } from '../support/weir.ts';
import { errorTypesIn, expectRecorded } from './recording.ts';

describe.each(['avro', 'json', 'protobuf'] as const)('%s, as Confluent handled it', (format) => {
  it('stores, normalises or refuses each text', async () => {
    const weir = await startWeir();
    const cases = textCases(format);
    expect(cases).not.toHaveLength(0);
    for (const recorded of cases) expectRecorded(await storeEachWay(weir, recorded), recorded.expect, recorded.name);
  }, 180_000);

  it('judges each pair', async () => {
    const weir = await startWeir();
    const cases = pairCases(format);
    expect(cases).not.toHaveLength(0);
    for (const recorded of cases) expectRecorded(await judgeEachWay(weir, recorded), recorded.expect, recorded.name);
  }, 180_000);
});

/** Registers what a schema depends on, and gives the request for the schema itself. */
async function requestFor(
  weir: Client,
  { name, schemaType }: TextCase | PairCase,
  schema: string,
  deps?: readonly RecordedDependency[],
) {
  async function link({ name: path, subject: suffix, text, references }: Dependency) {
    const subject = `${name}-${suffix}`;
    await weir.put(`/config/${subject}`, { compatibility: 'NONE' });
    const request = { schemaType, schema: text, references: await linkAll(references) };
    return { name: path, subject, version: (await weir.post(`/subjects/${subject}/versions`, request)).body.version };
  }
  async function linkAll(references: readonly Dependency[]) {
    const linked: object[] = [];
    for (const reference of references) linked.push(await link(reference));
    return linked;
  }
  return { schemaType, schema, references: await linkAll(sourceOf(schema, deps).references) };
}

async function storeEachWay(weir: Client, recorded: TextCase) {
  const request = await requestFor(weir, recorded, recorded.schema, recorded.deps);
  async function store(suffix: string, schema: string, query = '') {
    const versions = `/subjects/${recorded.name}${suffix}/versions`;
    const { status, body } = await weir.post(versions + query, { ...request, schema });
    if (status !== 200) return { refused: body.error_code };
    const { body: version } = await weir.get(`${versions}/1`);
    return { schema: version.schema, guid: version.guid };
  }

  const stored = await store('', recorded.schema);
  if (stored.refused) return { stored };
  const normalized = await store('.normalized', recorded.schema, '?normalize=true');
  if (!recorded.descriptor) return { stored, normalized };

  const { body: serialized } = await weir.get(`/subjects/${recorded.name}/versions/1?format=serialized`);
  const fromDescriptor = await store('.in', recorded.descriptor);
  return { stored, normalized, fromDescriptor, roundTrip: await store('.out', serialized.schema) };
}

async function judgeEachWay(weir: Client, recorded: PairCase) {
  const versions = `/subjects/${recorded.name}/versions`;
  const first = await weir.post(versions, await requestFor(weir, recorded, recorded.old, recorded.oldDeps));
  if (first.status !== 200) return { refused: first.body.error_code };

  const request = await requestFor(weir, recorded, recorded.new, recorded.newDeps);
  const verdicts = {};
  for (const way of Object.keys(recorded.expect)) {
    const [compatibility, compatibilityPolicy = 'STRICT'] = way.split('_');
    await weir.put(`/config/${recorded.name}`, { compatibility, compatibilityPolicy });
    const { status, body } = await weir.post(`/compatibility${versions}?verbose=true`, request);
    const compatible = body.is_compatible === true;
    verdicts[way] = { status, compatible, errorTypes: compatible ? undefined : errorTypesIn(body.messages ?? []) };
  }
  return verdicts;
}
