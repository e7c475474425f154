/** Weir's resources and their wiring, as data. The CDK stacks and the local runtime are both built from it. */
export { FUNCTIONS } from './functions/index.ts';
export { QUEUES, SCHEDULES, SECRETS, TABLES } from './resources.ts';
export { HTTP_ROUTES, httpBindingFor } from './routing.ts';
export type * from './types.ts';
export { type Addresses, type Binding, bindingsOf, environmentOf, namesIn, visibilitySecondsOf } from './wiring.ts';
