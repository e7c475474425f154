import type * as z from 'zod/mini';
import type { Caller, Role } from '../../platform/caller.ts';
import { type Call, type HttpRequest, json, type Reply, route, type Route } from '../../platform/http/index.ts';
import type { Snapshot } from '../model/snapshot.ts';
import type { Registry } from '../registry.ts';
import type { Decision } from '../store/store.ts';
import { Parameters } from './parameters.ts';

type Input<Path, Body> = Pick<Call<Path, Role, undefined, Body>, 'params' | 'body'> & { readonly query: Parameters };

interface Endpoint<Path, Body> {
  readonly method: Route['method'];
  readonly path: Path;
  readonly body?: z.ZodMiniType<Body>;
}

/** A schema's own text as the whole answer, not quoted as JSON. */
export class BareText {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

function toReply(answer: unknown): Reply {
  if (answer === undefined) return { status: 204, body: '' };
  return answer instanceof BareText ? { status: 200, body: answer.text } : json(answer);
}

/** All that a read can depend on. Only the body can have a line break. */
function keyOf({ method, path, query, body }: HttpRequest, { role, subjectPrefix }: Caller): string {
  return `${method} ${path}\n${query.toString()}\n${role} ${JSON.stringify(subjectPrefix)}\n${body}`;
}

/** A route that changes nothing. */
export function reading<Path extends string, Body = undefined>(
  registry: Registry,
  { maxAgeMs, ...endpoint }: Endpoint<Path, Body> & { readonly maxAgeMs?: number },
  read: (snapshot: Snapshot, input: Input<Path, Body>) => unknown,
): Route {
  return route({
    ...endpoint,
    access: 'reader',
    handle: ({ request, params, body, caller }) =>
      registry.reply(caller, { key: keyOf(request, caller), maxAgeMs }, (snapshot) =>
        toReply(read(snapshot, { params, body: body as Body, query: new Parameters(request) })),
      ),
  });
}

/** A route that may change the registry. `guard` runs first, and may wait. */
export function writing<Path extends string, Body = undefined>(
  registry: Registry,
  { guard, ...endpoint }: Endpoint<Path, Body> & { readonly access: Role; readonly guard?: () => Promise<void> },
  decide: (snapshot: Snapshot, input: Input<Path, Body>) => Decision<unknown>,
): Route {
  return route({
    ...endpoint,
    async handle({ request, params, body, caller }) {
      await guard?.();
      const input = { params, body: body as Body, query: new Parameters(request) };
      return toReply(await registry.write(caller, (snapshot) => decide(snapshot, input)));
    },
  });
}
