import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { type ParserName, PARSERS } from './parsers.ts';
import type { Shape } from './shapes/build.ts';
import { SHAPES } from './shapes/index.ts';

interface Job {
  readonly parser: ParserName;
  readonly shape: string;
  readonly size: number;
}

const shapes: Record<string, Record<string, Shape>> = SHAPES;

// An error that is no refusal ends the worker, as running out of memory does.
for await (const [job] of on(parentPort!, 'message')) {
  const { parser, shape, size }: Job = job;
  const [text = '', other] = [shapes[parser]![shape]!(size)].flat();
  parentPort!.postMessage(await PARSERS[parser](text, other));
}
