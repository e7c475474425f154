import { readdir, stat } from 'node:fs/promises';
import { dirname, extname, join, relative } from 'node:path';
import { readTextFile } from '../../text-file.ts';

/** The most files and folders that one search for a type or an `$id` looks at. */
const MAX_SEARCHED_ENTRIES = 20_000;

export interface TextFile {
  /** Absolute. */
  readonly path: string;
  readonly text: string;
}

export interface FoundImport {
  /** The name of the reference, which the importing schema uses. */
  readonly name: string;
  readonly subject: string;
  readonly path: string;
}

/** Finds the files that one file imports directly, or throws with the name of the one that is missing. */
export type ImportFinder = (importer: TextFile) => Promise<FoundImport[]>;

export interface SearchPath {
  /** The folder of the file that the command was given. */
  readonly home: string;
  readonly includes: readonly string[];
}

/** A path as the user would type it. */
export function shown(path: string): string {
  const fromHere = relative('', path) || '.';
  return fromHere.startsWith('..') && path.length < fromHere.length ? path : fromHere;
}

export async function firstFile(paths: readonly string[]): Promise<string | undefined> {
  for (const path of paths) if (await isFile(path)) return path;
  return undefined;
}

async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false;
}

/** Searches files by what they hold. Each is read once, and only when the search gets to its place. */
export class NearbyFiles<Summary> {
  readonly #search: SearchPath;
  readonly #extension: string;
  readonly #summarize: (text: string) => Summary;
  readonly #places = new Map<string, Map<string, Summary>>();
  readonly #unreadable = new Set<string>();

  constructor(search: SearchPath, extension: string, summarize: (text: string) => Summary) {
    this.#search = search;
    this.#extension = extension;
    this.#summarize = summarize;
  }

  /** The one file that passes the first test that any passes: in an include, else beside the importer, else below home. */
  async find(
    wanted: string,
    importer: TextFile,
    tests: readonly ((summary: Summary) => boolean)[],
  ): Promise<[path: string, summary: Summary]> {
    const { includes, home } = this.#search;
    const use = `${shown(importer.path)} uses ${wanted}`;
    const places = [
      ...includes.map((place) => ({ place, deep: true })),
      { place: dirname(importer.path), deep: false },
      { place: home, deep: true },
    ];
    for (const test of tests) {
      for (const { place, deep } of places) {
        const files = await this.#filesIn(place, deep).catch((error: Error) => {
          throw new Error(`${use}, but ${error.message}`, { cause: error });
        });
        const [match, rival] = [...files].filter(([path, summary]) => path !== importer.path && test(summary));
        if (match && rival) {
          const both = `${shown(match[0])} and ${shown(rival[0])}`;
          throw new Error(`${use}, which both ${both} define. Choose with --include.`);
        }
        if (match) return match;
      }
    }
    const searched = [...new Set(places.map(({ place }) => shown(place)))].join(', ');
    const skipped = [...this.#unreadable].slice(0, 3).map((path) => ` ${shown(path)} could not be read as a schema.`);
    throw new Error(
      `${use}, which no ${this.#extension} file in ${searched} defines. ` +
        `Name its folder with --include.${skipped.join('')}`,
    );
  }

  async #filesIn(place: string, deep: boolean): Promise<Map<string, Summary>> {
    const known = this.#places.get(`${deep} ${place}`);
    if (known) return known;

    const files = new Map<string, Summary>();
    for (const path of await listFiles(place, this.#extension, deep)) {
      try {
        files.set(path, this.#summarize(await readTextFile(path)));
      } catch {
        this.#unreadable.add(path);
      }
    }
    this.#places.set(`${deep} ${place}`, files);
    return files;
  }
}

async function listFiles(place: string, extension: string, deep: boolean): Promise<string[]> {
  if (await isFile(place)) return [place];
  const files: string[] = [];
  const folders = [place];
  let seen = 0;
  for (const folder of folders) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    seen += entries.length;
    if (seen > MAX_SEARCHED_ENTRIES) {
      throw new Error(
        `${shown(place)} has over ${MAX_SEARCHED_ENTRIES} entries to search. Name its file with --include.`,
      );
    }
    for (const entry of entries.filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')) {
      if (entry.isDirectory() && deep) folders.push(join(folder, entry.name));
      else if (extname(entry.name).toLowerCase() === extension) files.push(join(folder, entry.name));
    }
  }
  return files.sort();
}
