import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startWeir } from '../support/weir.ts';

const FIRST_LOAD_BUDGET = 60_000;

const filesNamedIn = (html: string) => [...html.matchAll(/(?:href|src)="(assets\/[^"]+)"/g)].map((match) => match[1]);

test('serves the page without a key, under a policy that allows nothing inline or foreign', async () => {
  const weir = await startWeir({ auth: true });
  const [first, second] = await Promise.all([fetch(`${weir.url}/ui`), fetch(`${weir.url}/ui`)]);
  const policy = first.headers.get('content-security-policy');

  expect(first.status).toBe(200);
  expect(first.headers.get('cache-control')).toBe('no-store');
  expect(policy).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|https?:|\*/);
  expect(policy).not.toBe(second.headers.get('content-security-policy'));
  expect(await first.text()).not.toMatch(/<script(?![^>]* src=)|<style/);
});

test('finds its files from any view, whatever prefix the browser sees', async () => {
  const weir = await startWeir();
  for (const path of ['/ui', '/ui/', '/ui/schemas', '/ui/schemas/', '/ui/schemas/a%2Fb%22%3E/diff?from=1/2']) {
    const [, base = ''] = /<base href="([^"]*)">/.exec((await weir.get(path)).text) ?? [];
    expect(new URL(base, `https://weir.example/a/stage${path}`).pathname, path).toBe('/a/stage/ui/');
  }
});

test('lets files be cached for ever, and refuses those it does not have', async () => {
  const weir = await startWeir({ auth: true });
  const files = filesNamedIn((await weir.get('/ui')).text);
  expect(files.length).toBeGreaterThan(2);
  for (const file of files) {
    const { status, headers } = await fetch(`${weir.url}/ui/${file}`);
    expect([status, headers.get('cache-control')]).toEqual([200, 'public, max-age=31536000, immutable']);
    expect(headers.get('content-type')).toMatch(/javascript|css|svg/);
  }
  for (const name of ['main-OLD.js', 'constructor', '..%2Fpackage.json']) {
    expect((await weir.get(`/ui/assets/${name}`)).status).toBe(404);
  }
  expect((await weir.post('/ui', {})).status).toBe(405);
});

test('keeps the first load of any area within its budget, and the editor out of it', async () => {
  const weir = await startWeir();
  const read = async (file: string) => (await weir.get(`/ui/${file}`)).text;
  const importsIn = (code: string, pattern: RegExp) => [...code.matchAll(pattern)].map((match) => `assets/${match[1]}`);
  const page = await read('');
  const shell = await Promise.all(filesNamedIn(page).map(read));
  const areas = shell.flatMap((code) => importsIn(code, /import\("\.\/([^"]+)"\)/g));
  expect(areas.length).toBeGreaterThan(0);

  for (const area of areas) {
    const files = new Set([...filesNamedIn(page), area]);
    const texts = [page];
    for (const file of files) {
      texts.push(await read(file));
      for (const each of importsIn(texts.at(-1)!, /(?:from|import)"\.\/([^"]+)"/g)) files.add(each);
    }
    expect(
      texts.reduce((sum, text) => sum + gzipSync(text).length, 0),
      area,
    ).toBeLessThan(FIRST_LOAD_BUDGET);
  }
});

test('tells a caller who they are', async () => {
  const weir = await startWeir({ auth: true });
  const reader = await weir.withKey({ role: 'reader', owner: 'ana', subjectPrefix: 'orders-' });
  const self = { keyId: reader.key.id, owner: 'ana', role: 'reader', subjectPrefix: 'orders-' };

  expect((await reader.get('/weir/v1/keys/self')).body).toEqual(self);
  expect((await weir.anonymous.get('/weir/v1/keys/self')).status).toBe(401);
});
