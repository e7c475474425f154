import type { AdminKey } from '../secrets/first-key.ts';

/** Calls the public API, and throws if it refuses. */
export type Call = <Answer = unknown>(method: 'GET' | 'POST' | 'PUT', path: string, body?: unknown) => Promise<Answer>;

export function callerOf(url: string, key: AdminKey | undefined): Call {
  const credentials = key && Buffer.from(`${key.id}:${key.secret}`).toString('base64');
  const headers = { 'content-type': 'application/json', ...(credentials && { authorization: `Basic ${credentials}` }) };

  return async <Answer>(method: string, path: string, body?: unknown) => {
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`the demo's ${method} ${path} was answered with ${response.status}: ${text}`);
    return (text === '' ? undefined : JSON.parse(text)) as Answer;
  };
}
