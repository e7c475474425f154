import { expect } from 'vitest';
import { type AwsCall, awsError } from '../../local/aws/call.ts';
import type { Mail } from '../../local/data/mailbox.ts';
import type { Client } from '../support/http.ts';
import type { Interceptor, TestWeir } from '../support/weir.ts';

export const ALERT = { filter: '', recipient: 'ada@example.com', frequency: 0, sources: {} };

const PATHS = {
  confirm: '/auth/confirm',
  view: '/alert/view',
  delete: '/alert/delete',
  unsubscribe: '/alert/unsubscribe',
};

export function linkIn(mail: Mail | undefined, purpose: keyof typeof PATHS) {
  const link = mail?.text.split('\n').find((line) => line.includes(`${PATHS[purpose]}?token=`));
  if (!link) throw new Error(`There is no ${purpose} link in: ${mail?.text}`);
  return link;
}

export const digests = async (weir: TestWeir) =>
  (await weir.mail()).filter(({ subject }) => subject.endsWith('digest'));
export const confirmations = async (weir: TestWeir) =>
  (await weir.mail()).filter(({ subject }) => subject.startsWith('Confirm'));

export async function createAlert(client: Client, fields: object = {}): Promise<string> {
  const { status, text, body } = await client.post('/alert/create', { ...ALERT, ...fields });
  expect(status, text).toBe(200);
  return body.id;
}

/** Creates an alert and, if need be, confirms its address from the mail. */
export async function subscribe(weir: TestWeir, fields: object = {}, client: Client = weir) {
  const id = await createAlert(client, fields);
  if (!(await client.get(`/alert/${id}`)).body.confirmed) {
    const confirmed = await weir.anonymous.post(linkIn((await confirmations(weir)).at(-1), 'confirm'));
    expect(confirmed.body).toEqual({ status: 'ok' });
  }
  return id;
}

/** A string stands for a lead with that ID and name. */
export async function publish(client: Client, ...leads: (string | object)[]) {
  const given = leads.map((lead) => (typeof lead === 'string' ? { id: lead, name: lead } : lead));
  const { status, text } = await client.post('/leads', given);
  expect(status, text).toBe(200);
}

export async function trigger(weir: TestWeir, frequency = 'weekly') {
  expect((await weir.post(`/alert/trigger?frequency=${frequency}`)).body).toEqual({ status: 'ok' });
  await weir.settle();
}

/** The lead IDs of each of an alert's sends. */
export async function sentLeads(client: Client, id: string) {
  const { status, text, body } = await client.get(`/alert/${id}/sends`);
  expect(status, text).toBe(200);
  return body.sends.map(({ lead_ids }) => lead_ids);
}

/** One alert that has had one digest. */
export async function firstDigest(weir: TestWeir, fields: object = {}) {
  const id = await subscribe(weir, fields);
  await publish(weir, 'first');
  await trigger(weir);
  return { id, mail: (await digests(weir)).at(-1)! };
}

export async function register(weir: TestWeir, subject: string, name: string, ...optionalFields: string[]) {
  const fields = optionalFields.map((field) => ({ name: field, type: 'string', default: '' }));
  const schema = JSON.stringify({ type: 'record', name, fields });
  const { status, text } = await weir.post(`/subjects/${subject}/versions`, { schema });
  expect(status, text).toBe(200);
  await weir.settle();
}

/** Refuses the chosen calls with an error that the SDK does not retry, unless another is named. */
export function refusing(
  isChosen: (call: AwsCall, functionName: string) => boolean,
  code = 'AccessDeniedException',
  message = 'Refused by the test',
): Interceptor {
  return (call, next, name) => (isChosen(call, name) ? Promise.resolve(awsError(call, code, message)) : next(call));
}

export const isMail = ({ service }: AwsCall) => service === 'ses';

export async function problems(weir: TestWeir, check: string) {
  return (await weir.get('/weir/v1/health')).body.checks.find(({ name }) => name === check).problems;
}

export async function changeSetting(weir: TestWeir, name: string, value: string | number) {
  expect((await weir.put(`/weir/v1/settings/${name}`, { value })).status).toBe(200);
  weir.passRealTime(10_000);
}

export const numbered = (count: number, prefix: string) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
