import { ADMINISTRATION } from './administration.ts';
import { ALERTING } from './alerting.ts';
import type { FunctionSpecs } from './common.ts';
import { DELIVERY } from './delivery.ts';
import { DIGESTS } from './digests.ts';
import { KAFKA } from './kafka.ts';
import { REGISTRY } from './registry.ts';

export const FUNCTIONS: FunctionSpecs = {
  ...REGISTRY,
  ...ADMINISTRATION,
  ...DIGESTS,
  ...ALERTING,
  ...KAFKA,
  ...DELIVERY,
};
