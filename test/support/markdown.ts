import { readFileSync } from 'node:fs';

export const FENCED = /^ *```(\w*)\n([^]*?)^ *```$/gm;

/** A page's fenced blocks, in order. */
export function codeBlocksOf(page: string) {
  return [...readFileSync(page, 'utf8').matchAll(FENCED)].map(([, language, code]) => ({ language, code: code! }));
}
