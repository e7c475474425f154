import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FENCED } from '../support/markdown.ts';

const DOCS = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));
const PAGES = ['README.md', ...DOCS];
/** As in `functions/FEATURE/index.ts`. */
const PLACEHOLDER = /\b[A-Z]{2,}\b/;

const proseOf = (page: string) => readFileSync(page, 'utf8').replace(FENCED, '');

/** As GitHub makes them: a repeated heading gets a number. */
function anchorsIn(prose: string) {
  const slugs = [...prose.matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((each) => each === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function relativeLinksIn(prose: string) {
  const links = prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)\s]+)\)/g);
  return [...links].map(([, target]) => target!).filter((target) => !/^\w+:/.test(target));
}

function brokenLinksOf(page: string, prose = proseOf(page)) {
  return relativeLinksIn(prose).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsIn(proseOf(target)).includes(anchor));
  });
}

describe('the manual', () => {
  it.each(PAGES)('%s links only to files and headings that exist', (page) => {
    expect(brokenLinksOf(page)).toEqual([]);
  });

  it('would show a broken link', () => {
    const prose = '[a](docs/none.md) [b](docs/local.md#none) [c](#none) [`d`](docs/local.md#the-demo) `[e](f)`';
    expect(brokenLinksOf('README.md', prose)).toEqual(['docs/none.md', 'docs/local.md#none', '#none']);
  });

  it('lists every page in the README', () => {
    const linked = relativeLinksIn(proseOf('README.md')).map((link) => join(link));
    expect(DOCS.filter((page) => !linked.includes(page))).toEqual([]);
  });

  it.each(PAGES)('%s names only npm scripts and source files that exist', (page) => {
    const text = readFileSync(page, 'utf8');
    const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
    const named = [...text.matchAll(/npm run ([a-z][\w:-]*\w)/g)].map(([, script]) => script!);
    expect(named.filter((script) => !Object.hasOwn(scripts, script))).toEqual([]);

    const paths = text.match(
      /(?<=[` ])(bench|bin|cli|console|functions|lib|local|scripts|templates|test)\/[\w./-]+(?=[` \n])/g,
    );
    const literal = (paths ?? []).filter((path) => !PLACEHOLDER.test(path));
    expect(literal.filter((path) => !existsSync(path.replace(/\.$/, '')))).toEqual([]);
  });
});
