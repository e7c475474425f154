/** What the package exports. */
export type { ComputeStack } from './compute-stack.ts';
export type { DataStack } from './data-stack.ts';
export type { KafkaVpc, WeirProps } from './props.ts';
export { Weir } from './weir.ts';
