import type { Client } from '../../support/http.ts';
import { type Operation, OPERATIONS } from '../../openapi/contract.ts';
import { SAMPLES } from './samples.ts';
import { fill, type Params } from './table.ts';
import type { World } from './world.ts';

export interface Crawl {
  /** Values for a route's path, beside those of its sample. */
  params: (routeName: string) => Params[];
  /** Values for the query parameters of these names. Every flag is tried too. */
  queries: Record<string, string[]>;
}

/** Large answers that are made from a catalogue, and have no part from the registry. */
const FIXED = /openapi|\/v3\//;

function queriesFor({ parameters = [] }: Operation, { queries }: Crawl) {
  const inQuery = parameters.filter((parameter) => parameter.in === 'query');
  const flags = inQuery.filter(({ schema }) => schema.type === 'boolean').map(({ name }) => `${name}=true`);
  // Most flags only widen an answer, so they are tried together.
  const allFlags = flags.filter((flag) => !flag.includes('Only')).join('&');
  const valued = inQuery.flatMap(({ name }) => (queries[name] ?? []).map((it) => `${name}=${encodeURIComponent(it)}`));
  return [
    ...new Set([
      allFlags,
      ...flags.filter((flag) => flag.includes('Only')),
      ...valued.map((each) => `${each}&${allFlags}`),
    ]),
  ];
}

/** Every way to read that the document and the crawl's values give, as pairs of a route's name and a path. */
export async function pathsToRead(world: World, crawl: Crawl): Promise<[string, string][]> {
  const paths: [string, string][] = [];
  for (const sample of SAMPLES.filter(
    ({ name, who }) => name.startsWith('GET') && who === 'reader' && !FIXED.test(name),
  )) {
    const { name } = sample;
    const bases = [(await sample.prepare(world)).path, ...crawl.params(name).map((each) => fill(name.slice(4), each))];
    for (const base of new Set(bases)) {
      const joint = base.includes('?') ? '&' : '?';
      for (const query of queriesFor(OPERATIONS.get(name)!, crawl)) paths.push([name, base + joint + query]);
    }
  }
  return paths;
}

/** Also looks inside base64, as which Protobuf schemas can be asked for. */
export function mentions(text: string, word: string) {
  const decoded = (text.match(/[\w+/]{24,}/g) ?? []).map((run) => Buffer.from(run, 'base64').toString('latin1'));
  return [text, ...decoded].some((each) => each.includes(word));
}

/** The routes whose answers have the word, each with one path that shows it. */
export async function findWord(client: Client, paths: [string, string][], word: string) {
  const found = new Map<string, string>();
  for (const [name, path] of paths) {
    if (found.has(name)) continue;
    const { status, text, headers } = await client.get(path);
    if (status >= 500) throw new Error(`${path} failed: ${text}`);
    if (mentions(text + JSON.stringify(headers), word)) found.set(name, path);
  }
  return found;
}
