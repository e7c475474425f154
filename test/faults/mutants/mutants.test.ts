import { existsSync, readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';
import { loadMutants, mutate, ROOT } from './mutant.ts';

it.each(await loadMutants())('the mutant $name still applies, and gives code that parses', (mutant) => {
  const source = readFileSync(ROOT + mutant.file, 'utf8');

  const [original, mutated] = [source, mutate(source, mutant)].map((it) => transformSync(it, { loader: 'ts' }).code);

  expect(mutated).not.toBe(original);
  expect(existsSync(ROOT + mutant.test)).toBe(true);
});
