import {
  EVENT_BUS_VARIABLE,
  functionVariable,
  type InvokedFunction,
  MAIL_CONFIGURATION_SET_VARIABLE,
  type QueueName,
  queueVariable,
  type SecretName,
  secretVariable,
  STATIC_SETTINGS_VARIABLE,
  type TableName,
  tableVariable,
} from '../../functions/platform/resources.ts';
import { FUNCTIONS } from './functions/index.ts';
import type { FunctionSpec, Trigger } from './types.ts';

/** What the resources are called in one deployment. Only those that a function is granted are asked for. */
export interface Addresses {
  table(name: TableName): string;
  queueUrl(name: QueueName): string;
  secretId(name: SecretName): string;
  functionName(name: InvokedFunction): string;
  eventBus(): string;
  mailConfigurationSet(): string;
  staticSettings(): string;
}

export function environmentOf({ grants }: FunctionSpec, addresses: Addresses): Record<string, string> {
  const env: Record<string, string> = {};
  for (const name of namesIn(grants.tables ?? {})) env[tableVariable(name)] = addresses.table(name);
  for (const name of grants.sendsTo ?? []) env[queueVariable(name)] = addresses.queueUrl(name);
  for (const name of grants.secrets ?? []) env[secretVariable(name)] = addresses.secretId(name);
  for (const name of grants.invokes ?? []) env[functionVariable(name)] = addresses.functionName(name);
  if (grants.publishesEvents) env[EVENT_BUS_VARIABLE] = addresses.eventBus();
  if (grants.sendsMail) env[MAIL_CONFIGURATION_SET_VARIABLE] = addresses.mailConfigurationSet();
  if (grants.tables?.settings) env[STATIC_SETTINGS_VARIABLE] = addresses.staticSettings();
  return env;
}

export type Binding<Kind extends Trigger['kind']> = Extract<Trigger, { kind: Kind }> & {
  readonly functionName: string;
  readonly spec: FunctionSpec;
};

/** Every trigger of one kind, with the function that it invokes. */
export function bindingsOf<Kind extends Trigger['kind']>(kind: Kind): Binding<Kind>[] {
  return Object.entries(FUNCTIONS).flatMap(([functionName, spec]) =>
    spec.triggers
      .filter((trigger): trigger is Extract<Trigger, { kind: Kind }> => trigger.kind === kind)
      .map((trigger) => ({ ...trigger, functionName, spec })),
  );
}

/** Six times the consumer's timeout, as Lambda advises, so that throttled invocations can be retried first. */
export function visibilitySecondsOf(consumer: FunctionSpec): number {
  return 6 * consumer.timeoutSeconds;
}

/** `Object.keys`, keeping the keys' type. */
export function namesIn<Name extends string>(specs: { readonly [Key in Name]?: unknown }): Name[] {
  return Object.keys(specs) as Name[];
}
