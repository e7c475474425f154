import * as z from 'zod/mini';
import { ignoreNotFound, path, RegistryError } from '../../client.ts';
import { register, removeContext, storedVersion, subjectOf } from '../contexts.ts';
import { eventually, expectSame, type Feature, get, type Probe, Skip } from '../probe.ts';

const TOO_MANY_EXPORTERS = 40964;

const status = z.object({ state: z.string(), trace: z.nullish(z.string()) });

const sourceOf = ({ name }: Probe): string => `.${name}-source`;
/** An exporter puts its own context in front of the subject's. */
const copyOf = (probe: Probe): string => `.${probe.name}-copy${sourceOf(probe)}`;

export const exporters: Feature = {
  name: 'exporters',
  checks: [
    { claim: 'an exporter copies a schema to another context, with its ID', run: startExporting },
    { claim: 'it follows a later change', run: async (probe) => awaitCopy(probe, 'later', await add(probe, 'later')) },
  ],
  async sweep(probe) {
    const { api, name } = probe;
    const found = await get(api, path`/exporters/${name}/status`, status).catch(ignoreNotFound);
    if (found && found.state !== 'PAUSED') await api.put(path`/exporters/${name}/pause`, undefined, { force: true });
    if (found) await api.delete(path`/exporters/${name}`).catch(ignoreNotFound);
    await removeContext(api, sourceOf(probe));
    await removeContext(api, copyOf(probe));
  },
};

async function add(probe: Probe, label: string): Promise<number> {
  const schema = JSON.stringify({ type: 'fixed', name: label, size: 1 });
  return (await register(probe.api, subjectOf(probe, sourceOf(probe), label), { schema })).id;
}

async function startExporting(probe: Probe): Promise<void> {
  const { api, name } = probe;
  const { value } = await get(api, '/weir/v1/settings/mode.mutability', z.object({ value: z.unknown() }));
  if (String(value) === 'false') throw new Skip('mode.mutability is false, so no context can import');

  const id = await add(probe, 'first');
  const definition = { name, subjects: [sourceOf(probe)], contextType: 'CUSTOM', context: `${name}-copy` };
  try {
    await api.post('/exporters', { ...definition, config: { 'schema.registry.url': 'local:///' } });
  } catch (error) {
    const isFull = error instanceof RegistryError && error.errorCode === TOO_MANY_EXPORTERS;
    throw isFull ? new Skip('exporter.max.exporters leaves no room for another') : error;
  }
  await awaitCopy(probe, 'first', id);
}

function awaitCopy(probe: Probe, label: string, id: number): Promise<void> {
  const { api, name } = probe;
  const route = path`/subjects/${subjectOf(probe, copyOf(probe), label)}/versions/1`;
  return eventually(probe, async () => {
    const { state, trace } = await get(api, path`/exporters/${name}/status`, status);
    if (state === 'PAUSED') throw new Error(`The exporter has paused: ${trace}`);
    const copy = await get(api, route, storedVersion).catch(ignoreNotFound);
    if (!copy)
      return `the exporter is ${state} and there is no copy. ${trace || 'Check the function exporter-worker.'}`;
    expectSame("The copy's ID", copy.id, id);
    return undefined;
  });
}
