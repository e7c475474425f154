import * as z from 'zod/mini';
import { HttpError, json, noContent, quote, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { isoTime } from '../../platform/time.ts';
import { MAX_ADDRESS_LENGTH, toAsciiAddress } from '../address.ts';
import { Suppressions } from '../outbox/suppressions.ts';

const SUPPRESSIONS_PER_PAGE = 1000;

export function suppressionRoutes(runtime: Runtime): Route[] {
  const suppressions = new Suppressions(runtime);

  return [
    route({
      method: 'GET',
      path: '/weir/v1/suppressions',
      access: 'operator',
      query: z.object({ after: z.optional(z.string().check(z.maxLength(MAX_ADDRESS_LENGTH))) }),
      async handle({ query }) {
        const page = await suppressions.list(query.after, SUPPRESSIONS_PER_PAGE);
        return json(page.map(({ address, cause, at }) => ({ address, cause, at: isoTime(at) })));
      },
    }),
    route({
      method: 'DELETE',
      path: '/weir/v1/suppressions/{address}',
      access: 'operator',
      async handle({ params, log }) {
        const address = toAsciiAddress(params.address);
        if (address === undefined || !(await suppressions.lift(address))) {
          throw new HttpError(404, `Mail to ${quote(params.address)} is not suppressed.`);
        }
        log.info('suppression lifted');
        return noContent();
      },
    }),
  ];
}
