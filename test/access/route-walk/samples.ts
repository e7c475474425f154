import { ADMINISTRATION } from './administration.ts';
import { ALERTING } from './alerting.ts';
import { DIGESTS } from './digests.ts';
import { REGISTRY } from './registry.ts';
import { samplesOf } from './table.ts';

/** For every route: who may call it, and a call that succeeds. */
export const SAMPLES = [...REGISTRY, ...DIGESTS, ...ALERTING, ...ADMINISTRATION].flatMap(samplesOf);
