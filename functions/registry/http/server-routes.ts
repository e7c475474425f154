import { SCHEMA_TYPES } from '../../formats/index.ts';
import { json, route, type Route } from '../../platform/http/index.ts';
import { tableVariable } from '../../platform/resources.ts';
import { requireVariable, type Runtime } from '../../platform/runtime.ts';
import { VERSION } from '../../platform/version.ts';
import { requireVisible } from '../model/snapshot.ts';
import { Parameters } from './parameters.ts';

/** Routes whose answers do not depend on what is stored. */
export function serverRoutes(runtime: Runtime): Route[] {
  const answering = (path: string, answer: unknown, method: Route['method'] = 'GET'): Route =>
    route({ method, path, access: 'reader', handle: () => json(answer) });
  // The table does the job of Confluent's Kafka cluster, and its name tells deployments apart.
  const clusters = {
    'kafka-cluster': requireVariable(runtime, tableVariable('schemas')),
    'schema-registry-cluster': 'weir',
  };

  return [
    answering('/', {}),
    answering('/', {}, 'POST'),
    answering('/schemas/types', SCHEMA_TYPES),
    answering('/v1/metadata/id', { scope: { path: [], clusters } }),
    answering('/v1/metadata/version', { version: VERSION, commitId: `weir-${VERSION}` }),
    answering('/v1/metadata/deployment', { attributes: [] }),
    // Weir has no associations. Told so, serializers fall back to naming the subject after the topic.
    route({
      method: 'GET',
      path: '/associations/subjects/{subject}',
      access: 'reader',
      handle({ request, params, caller }) {
        requireVisible(caller, new Parameters(request).subject(params.subject));
        return json([]);
      },
    }),
    answering('/associations/resources/{id}', []),
    answering('/associations/resources/{namespace}/{name}', []),
  ];
}
