import { expect } from 'vitest';
import type { Answer, Client } from '../../support/http.ts';
import { record } from '../../support/schemas.ts';

const SUBJECTS = 5;
const SETTING = '/weir/v1/settings/metrics.retention.days';
const FIRST_VALUE = 30;

interface Version {
  subject: string;
  version: number;
  id: number;
  schema: string;
}

/** Makes writes that can be told apart, and remembers which were acknowledged. */
export class Ledger {
  readonly versions: Version[] = [];
  readonly leads: string[] = [];
  /** The last value acknowledged, and those that have had no answer since. */
  possibleValues: string[] = [];
  #count = 0;

  async register(client: Client) {
    const n = (this.#count += 1);
    const [subject, schema] = [`s${n % SUBJECTS}`, record('R', `f${n}`)];
    const answer = await client.post(`/subjects/${subject}/versions`, { schema });
    return this.#onSuccess(answer, ({ id, version }) => this.versions.push({ subject, version, id, schema }));
  }

  async publish(client: Client) {
    const id = `lead-${(this.#count += 1)}`;
    return this.#onSuccess(await client.post('/leads', { id, name: id }), () => this.leads.push(id));
  }

  /** One at a time. */
  async changeSetting(client: Client) {
    const value = String(FIRST_VALUE + ((this.#count += 1) % 3000));
    this.possibleValues.push(value);
    const answer = await client.put(SETTING, { value });
    this.possibleValues.pop();
    return this.#onSuccess(answer, () => (this.possibleValues = [value]));
  }

  #onSuccess(answer: Answer, note: (body: Answer['body']) => unknown) {
    if (answer.status === 200) note(answer.body);
    return answer;
  }
}

/** Requires all that was acknowledged, and that any other version is whole. Gives how many versions there are. */
export async function expectKept({ versions, leads, possibleValues }: Ledger, client: Client) {
  const stored: Version[] = [];
  for (let n = 0; n < SUBJECTS; n += 1) stored.push(...(await client.get(`/schemas?subjectPrefix=s${n}`)).body);
  const kept = stored.map(({ subject, version, id, schema }) => ({ subject, version, id, schema }));
  expect(kept).toEqual(expect.arrayContaining(versions));

  kept.sort((a, b) => a.id - b.id);
  expect(kept.map(({ id }) => id)).toEqual(kept.map((_, i) => i + 1));
  for (const { id, schema } of kept) expect((await client.get(`/schemas/ids/${id}`)).body.schema).toBe(schema);
  expect((await client.get('/weir/v1/changes?limit=1')).body[0].sequence).toBe(kept.length);

  for (const id of leads) expect((await client.get(`/lead/${id}`)).body.name).toBe(id);
  expect(possibleValues).toContainEqual((await client.get(SETTING)).body.value);
  return kept.length;
}
