import type { ApiHandler, Route } from '../../functions/platform/http/index.ts';
import type { LambdaModule, Runtime } from '../../functions/platform/runtime.ts';
import { type Addresses, environmentOf, FUNCTIONS, type FunctionSpec } from '../../lib/topology/index.ts';

export interface ServedRoute {
  /** Such as `GET /subjects`. */
  readonly name: string;
  readonly route: Route;
  readonly functionName: string;
  readonly feature: string;
}

const nowhere = (): string => 'nowhere';
const NO_ADDRESSES: Addresses = {
  table: nowhere,
  queueUrl: nowhere,
  secretId: nowhere,
  functionName: nowhere,
  eventBus: nowhere,
  mailConfigurationSet: nowhere,
  staticSettings: () => '{}',
};

/** Enough to make a handler that is never called. */
function idleRuntime(spec: FunctionSpec): Runtime {
  return { env: environmentOf(spec, NO_ADDRESSES), aws: {}, now: () => 0, elapsed: () => 0, writeLog: () => {} };
}

async function routesOf(functionName: string, spec: FunctionSpec): Promise<ServedRoute[]> {
  const { feature, module } = spec;
  const { createHandler } = (await import(`../../functions/${feature}/${module}.lambda.ts`)) as LambdaModule;
  const { routes } = createHandler(idleRuntime(spec)) as ApiHandler;
  return routes.map((route) => ({ name: `${route.method} ${route.path}`, route, functionName, feature }));
}

/** Every route of every function that the topology puts behind the gateway, from the handlers themselves. */
export async function findRoutes(): Promise<ServedRoute[]> {
  const served = Object.entries(FUNCTIONS).filter(([, { triggers }]) => triggers.some(({ kind }) => kind === 'http'));
  return (await Promise.all(served.map(([name, spec]) => routesOf(name, spec)))).flat();
}
