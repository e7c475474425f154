import type { Client } from './http.ts';

/** An Avro record. A bare name is a string field with a default, which any level lets come and go. */
export function record(name: string, ...fields: (string | object)[]) {
  const spelled = fields.map((it) => (typeof it === 'string' ? { name: it, type: 'string', default: '' } : it));
  return JSON.stringify({ type: 'record', name, fields: spelled });
}

export const subjectPath = (subject: string) => `/subjects/${encodeURIComponent(subject)}`;

/** Registers a schema that is expected to be accepted. */
export async function register(weir: Client, subject: string, schema: string, rest: object = {}) {
  const { status, text, body } = await weir.post(`${subjectPath(subject)}/versions`, { schema, ...rest });
  if (status !== 200) throw new Error(`${subject} was refused: ${text.slice(0, 500)}`);
  return body;
}

export const range = (length: number, from = 0) => Array.from({ length }, (_, i) => from + i);
