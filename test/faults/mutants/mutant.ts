import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A small breakage of the product, which a test must notice. Paths start at the repository's root. */
export interface Mutant {
  name: string;
  file: string;
  /** Occurs exactly once in the file. */
  find: string;
  replace: string;
  /** The test file that must fail. */
  test: string;
  /** Runs only the tests with this in their title. */
  title?: string;
  /** What the failure must say, so that a failure for another reason does not count. */
  symptom?: RegExp;
}

export const ROOT = fileURLToPath(new URL('../../../', import.meta.url));

/** Each file in `lists/` exports its `mutants`. */
export async function loadMutants() {
  const folder = `${ROOT}test/faults/mutants/lists/`;
  const lists: { mutants: Mutant[] }[] = await Promise.all(readdirSync(folder).map((name) => import(folder + name)));
  return lists.flatMap(({ mutants }) => mutants);
}

export function mutate(source: string, { file, find, replace }: Pick<Mutant, 'file' | 'find' | 'replace'>) {
  const parts = source.split(find);
  if (parts.length !== 2) throw new Error(`${file} has this text ${parts.length - 1} times, not once: ${find}`);
  return parts.join(replace);
}
