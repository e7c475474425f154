import * as z from 'zod/mini';
import type { Caller } from '../platform/caller.ts';
import { json, noContent, type Reply, route, type Route } from '../platform/http/index.ts';
import { type Exporter, stateOf } from './exporter.ts';
import type { Lifecycle } from './lifecycle.ts';

const ONE = '/exporters/{name}';

const fields = z.looseObject({});
const pauseOptions = z.object({ force: z.optional(z.string()) });

const configOf = ({ shownConfig }: Exporter): unknown => JSON.parse(shownConfig);

function describe(exporter: Exporter): object {
  const { subjects, contextType, context, subjectRenameFormat } = exporter.definition;
  const shownContext = context ?? (contextType === 'AUTO' ? exporter.autoContext : '.');
  const { name } = exporter;
  return { name, contextType, context: shownContext, subjects, subjectRenameFormat, config: configOf(exporter) };
}

function statusOf(exporter: Exporter): object {
  const { name, offset, ts, trace } = exporter;
  return { name, state: stateOf(exporter), offset, ts, trace };
}

async function named(name: string, command: Promise<void>): Promise<Reply> {
  await command;
  return json({ name });
}

/** Commands take an administrator, because an exporter sends schemas out and puts subjects in IMPORT mode. */
export function exporterRoutes(exporters: Lifecycle): Route[] {
  const showing = (suffix: string, show: (exporter: Exporter) => unknown): Route =>
    route({
      method: 'GET',
      path: `${ONE}${suffix}` as const,
      access: 'reader',
      handle: async ({ caller, params }) => json(show(await exporters.get(caller, params.name))),
    });
  const commanding = (verb: string, run: (caller: Caller, name: string, force: boolean) => Promise<void>): Route =>
    route({
      method: 'PUT',
      path: `${ONE}/${verb}` as const,
      access: 'admin',
      query: pauseOptions,
      handle: ({ caller, params: { name }, query }) =>
        named(name, run(caller, name, query.force?.toLowerCase() === 'true')),
    });

  return [
    route({
      method: 'GET',
      path: '/exporters',
      access: 'reader',
      handle: async ({ caller }) => json((await exporters.list(caller)).map(({ name }) => name)),
    }),
    route({
      method: 'POST',
      path: '/exporters',
      access: 'admin',
      body: fields,
      handle: async ({ caller, body }) => json({ name: await exporters.create(caller, body) }),
    }),
    showing('', describe),
    showing('/status', statusOf),
    showing('/config', configOf),
    route({
      method: 'PUT',
      path: ONE,
      access: 'admin',
      body: fields,
      handle: ({ caller, params: { name }, body }) => named(name, exporters.update(caller, name, body)),
    }),
    route({
      method: 'PUT',
      path: `${ONE}/config`,
      access: 'admin',
      body: fields,
      handle: ({ caller, params: { name }, body }) => named(name, exporters.update(caller, name, { config: body })),
    }),
    commanding('pause', (caller, name, force) => exporters.pause(caller, name, force)),
    commanding('resume', (caller, name) => exporters.resume(caller, name)),
    commanding('reset', (caller, name) => exporters.reset(caller, name)),
    route({
      method: 'DELETE',
      path: ONE,
      access: 'admin',
      handle: ({ caller, params }) => exporters.delete(caller, params.name).then(noContent),
    }),
  ];
}
