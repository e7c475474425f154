import { randomUUID } from 'node:crypto';
import * as z from 'zod/mini';
import { path } from '../../client.ts';
import { expectSame, type Feature, get, ignoreGone, type Probe } from '../probe.ts';

const THREADS = 'log.cleaner.threads';
const PASSWORD = 'listener.name.smoke.ssl.key.password';

const config = z.object({ value: z.nullable(z.string()), source: z.string() });

/** The cluster names no brokers, so nothing is dialled or collected. */
export const configs: Feature = {
  name: 'configs',
  checks: [
    { claim: "an override beats a cluster's static value until it is deleted", run: override },
    { claim: 'a password is stored, and not given back', run: storePassword },
  ],
  async sweep({ api, name }) {
    await api.delete(path`/weir/v1/clusters/${name}`).catch(ignoreGone);
  },
};

const routeOf = ({ name }: Probe, setting: string): string => path`/v3/clusters/${name}/brokers/0/configs/${setting}`;

async function override(probe: Probe): Promise<void> {
  const { api, name } = probe;
  const route = routeOf(probe, THREADS);
  await api.put(path`/weir/v1/clusters/${name}`, { staticConfig: { [THREADS]: '2' } });
  await api.post(path`/v3/clusters/${name}/brokers/0/configs:alter`, { data: [{ name: THREADS, value: '3' }] });
  expectSame(THREADS, await get(api, route, config), { value: '3', source: 'DYNAMIC_BROKER_CONFIG' });
  await api.delete(route);
  expectSame(THREADS, await get(api, route, config), { value: '2', source: 'STATIC_BROKER_CONFIG' });
}

/** This is the check that needs the encoder secret. */
async function storePassword(probe: Probe): Promise<void> {
  const route = routeOf(probe, PASSWORD);
  await probe.api.put(route, { value: randomUUID() });
  const { value, source } = await get(probe.api, route, config);
  if (value !== null) throw new Error(`${PASSWORD} can be read back.`);
  expectSame(`The source of ${PASSWORD}`, source, 'DYNAMIC_BROKER_CONFIG');
}
