import type { Family } from '../../functions/platform/openapi.ts';
import { VERSION } from '../../functions/platform/version.ts';
import { type DescribedRoute, operationObject, refusalNameOf, refusalObject } from './operation.ts';
import { findRoutes, type ServedRoute } from './routes.ts';
import { Schemas } from './schemas.ts';

const INFO = {
  title: 'Weir',
  version: VERSION,
  description: [
    'A Confluent-compatible Schema Registry with alerts, digests and live Kafka configuration.',
    "Each operation's `x-access` is the least that its caller needs: `public`, the role `reader`, `writer` or " +
      '`admin`, or `operator`, which is an `admin` with no subject prefix.',
    'Requests are shown in their usual form. Many routes also take numbers and flags as text.',
  ].join('\n\n'),
  license: { name: 'Apache-2.0', identifier: 'Apache-2.0' },
};

const SECURITY_SCHEMES = {
  basic: { type: 'http', scheme: 'basic', description: "The key's ID as the user, and its secret as the password." },
  bearer: { type: 'http', scheme: 'bearer', description: 'The key as `id:secret`.' },
};

async function familiesOf(feature: string): Promise<readonly Family[]> {
  return ((await import(`../../functions/${feature}/openapi.ts`)) as { FAMILIES: readonly Family[] }).FAMILIES;
}

/** Throws unless the routes and the descriptions pair up exactly. */
function pairUp(routes: readonly ServedRoute[], families: readonly Family[]): DescribedRoute[] {
  const unserved = new Map(routes.map(({ name, route }) => [name, route]));
  const described = families.flatMap((family) =>
    Object.entries(family.operations).map(([name, operation]) => {
      const route = unserved.get(name);
      if (!route) throw new Error(`${name} is described twice, or no function serves it`);
      unserved.delete(name);
      return { route, family, operation };
    }),
  );
  if (unserved.size > 0) throw new Error(`Describe in the feature's openapi.ts: ${[...unserved.keys()].join(', ')}`);
  return described;
}

/** The OpenAPI document, but for its `servers`. */
export async function makeDocument(given?: readonly ServedRoute[]): Promise<object> {
  const routes = given ?? (await findRoutes());
  const features = new Set(routes.map(({ feature }) => feature));
  const families = (await Promise.all([...features].map(familiesOf))).flat();

  const schemas = new Schemas();
  const paths: Record<string, object> = {};
  for (const described of pairUp(routes, families)) {
    const { path, method } = described.route;
    paths[path] = { ...paths[path], [method.toLowerCase()]: operationObject(described, schemas) };
  }
  const responses = Object.fromEntries(families.map((each) => [refusalNameOf(each), refusalObject(each, schemas)]));

  return {
    openapi: '3.1.0',
    info: INFO,
    security: Object.keys(SECURITY_SCHEMES).map((name) => ({ [name]: [] })),
    tags: families.map(({ tag, description }) => ({ name: tag, description })),
    paths,
    components: { schemas: schemas.components, responses, securitySchemes: SECURITY_SCHEMES },
  };
}
