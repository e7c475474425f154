import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { Client, Request } from '../support/http.ts';

export interface Step extends Request {
  anyOrder?: boolean;
  expect: object;
}

const FOLDER = new URL('registry/', import.meta.url);
const BARE_SCHEMA_ROUTE = /\/(versions|ids)\/[^/]+\/schema\/?(\?|$)/;

export const scenarioNames = () => readdirSync(FOLDER).map((file) => file.replace('.json', ''));
export const stepsOf = (name: string): Step[] =>
  JSON.parse(readFileSync(new URL(`${name}.json`, FOLDER), 'utf8')).steps;

export async function replaySteps(weir: Client, steps: readonly Step[]) {
  for (const [index, step] of steps.entries()) {
    expectRecorded(await take(weir, step), step.expect, `step ${index + 1}: ${step.method} ${step.path.slice(0, 100)}`);
  }
}

/** Sends a step, and gives the answer in the form in which it was recorded. */
async function take(weir: Client, step: Step) {
  const { status, headers, text, body } = await weir.send(step);
  if (text === '') return { status };
  const type = String(headers['content-type']).replace(/;.*/, '');
  if (body === undefined || (status === 200 && BARE_SCHEMA_ROUTE.test(step.path))) return { status, type, text };
  if (step.anyOrder && Array.isArray(body)) body.sort((a, b) => (JSON.stringify(a) > JSON.stringify(b) ? 1 : -1));
  if (body.messages?.length) body.messages = { errorTypes: errorTypesIn(body.messages) };
  return { status, type, body };
}

export function errorTypesIn(messages: string[]) {
  return [...new Set(messages.join().match(/(?<=errorType:')\w+/g))].sort();
}

export function expectRecorded(actual: unknown, recorded: unknown, label: string) {
  expect(actual, label).toEqual(fillIn(recorded, actual));
}

/** Replaces each placeholder with the actual value, where that is one it stands for. */
function fillIn(recorded: unknown, actual: unknown): unknown {
  if (Array.isArray(recorded)) return recorded.map((item, i) => fillIn(item, actual?.[i]));
  if (typeof recorded === 'object' && recorded !== null) {
    return Object.fromEntries(Object.entries(recorded).map(([key, value]) => [key, fillIn(value, actual?.[key])]));
  }
  const fits =
    recorded === '<any>' ||
    (recorded === '<text>' && typeof actual === 'string' && actual !== '') ||
    (recorded === '<number>' && typeof actual === 'number') ||
    (recorded === '<not 5xx>' && Number(actual) < 500);
  return fits ? actual : recorded;
}
