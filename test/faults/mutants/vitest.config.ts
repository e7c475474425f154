/** The usual configuration, with the mutant in `WEIR_MUTANT` applied as its file is loaded. No file is changed. */
import { mergeConfig, type Plugin } from 'vitest/config';
import usual from '../../../vitest.config.ts';
import { mutate, ROOT } from './mutant.ts';

const mutant = JSON.parse(process.env.WEIR_MUTANT ?? 'null');
const mutating: Plugin = {
  name: 'mutant',
  enforce: 'pre',
  transform: (source, path) => (mutant && path === ROOT + mutant.file ? mutate(source, mutant) : undefined),
};

export default mergeConfig(usual, { root: ROOT, plugins: [mutating] });
