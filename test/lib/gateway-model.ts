import { HTTP_ROUTES } from '../../lib/topology/index.ts';
import type { Deployment } from './deployment.ts';

/** Each route's path, each path on the way to it, and paths beside and below them all. */
export const PATHS_TO_TRY = HTTP_ROUTES.flatMap(({ base }) =>
  base.split('/').flatMap((_, i, segments) => {
    const path = segments.slice(0, i + 1).join('/');
    return [...(path ? [path, `${path}x`] : []), `${path}/`, `${path}/x`, `${path}/x/y%2Fz`];
  }),
);

/**
 * Finds the function that an API's resources send a path to. It never backs out of a resource that it has entered,
 * so a tree that passes does not depend on whether API Gateway would.
 */
export function routerOf(deployment: Deployment, apiName: string) {
  const api = deployment.all('ApiGateway::RestApi').find(({ properties }) => properties.Name === apiName)!;
  const resources = deployment.all('ApiGateway::Resource');
  const methods = deployment.propertiesOf('ApiGateway::Method');
  const childOf = (parent: string | undefined, part: string) =>
    resources.find(({ properties }) => properties.ParentId === parent && properties.PathPart === part)?.ref;

  function resourceFor(path: string) {
    let resource = `${api.ref}.RootResourceId`;
    for (const segment of path.replace(/\/$/, '').split('/').slice(1)) {
      const child = childOf(resource, segment);
      if (!child) return childOf(resource, '{proxy+}');
      resource = child;
    }
    return resource;
  }

  return (path: string): string | undefined => {
    const resource = resourceFor(path);
    const method = methods.find(({ ResourceId, HttpMethod }) => ResourceId === resource && HttpMethod === 'ANY');
    return method && /:function:(.+)\/invocations$/.exec(method.Integration.Uri)?.[1];
  };
}
