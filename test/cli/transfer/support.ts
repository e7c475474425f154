import { expect } from 'vitest';
import { runVerify } from '../../../cli/transfer/commands/verify.ts';
import type { Client } from '../../support/http.ts';
import { runCommand } from '../../support/process.ts';

export const verify = (from: { url: string }, to: { url: string }, ...args: string[]) =>
  runCommand('verify', runVerify, ['--from', from.url, '--to', to.url, ...args]);

export const record = (name: string, ...fields: object[]) => JSON.stringify({ type: 'record', name, fields });
export const at = (subject: string) => `/subjects/${encodeURIComponent(subject)}`;

/** Sends a request that must succeed, and gives its answer. */
export async function ok(registry: Client, method: string, path: string, body?: unknown) {
  const answer = await registry.send({ method, path, body });
  expect(answer.status, `${method} ${path}: ${answer.text}`).toBeLessThan(300);
  return answer.body;
}

export const register = (registry: Client, subject: string, body: string | object) =>
  ok(registry, 'POST', `${at(subject)}/versions`, typeof body === 'string' ? { schema: body } : body);

export const setMode = (registry: Client, scope: string, mode: string) =>
  ok(registry, 'PUT', `/mode/${encodeURIComponent(scope)}?force=true`, { mode });

export async function purge(registry: Client, path: string) {
  await ok(registry, 'DELETE', path);
  await ok(registry, 'DELETE', `${path}?permanent=true`);
}

export const linesOf = ({ stdout }: { stdout: string }) => stdout.trimEnd().split('\n');
