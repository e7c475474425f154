import { LambdaIntegration, type RestApi } from 'aws-cdk-lib/aws-apigateway';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { type Binding, HTTP_ROUTES, httpBindingFor } from '../topology/index.ts';
import type { FrontDoor } from './front-door.ts';

type Functions = ReadonlyMap<string, IFunction>;

export function addRoutes({ api, mailApi }: FrontDoor, functions: Functions): void {
  addRoutesTo(api, functions, () => true);
  if (mailApi) addRoutesTo(mailApi, functions, ({ reachedFromMail }) => reachedFromMail === true);
}

function addRoutesTo(api: RestApi, functions: Functions, serves: (binding: Binding<'http'>) => boolean): void {
  for (const path of resourcePaths()) {
    // `{proxy+}` is no segment of any route, so it goes where every unnamed segment does.
    const binding = httpBindingFor(path);
    const lambda = binding && serves(binding) && functions.get(binding.functionName);
    if (!lambda) continue;
    // One permission for the whole API: one for each method would outgrow the function's 20 KB policy.
    api.root.resourceForPath(path).addMethod('ANY', new LambdaIntegration(lambda, { scopePermissionToMethod: false }));
  }
}

/**
 * Each route's base, each path on the way to one, and a `{proxy+}` below them all. A resource such as `/weir/v1` would
 * otherwise take its path from the `/{proxy+}` above it, and refuse it for having no method.
 */
function resourcePaths(): string[] {
  const bases = HTTP_ROUTES.flatMap(({ base }) => {
    const segments = base.split('/');
    return segments.map((_, i) => segments.slice(0, i + 1).join('/'));
  });
  return [...new Set(bases)].sort().flatMap((base) => [base || '/', `${base}/{proxy+}`]);
}
