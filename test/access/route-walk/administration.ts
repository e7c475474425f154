import { succeed } from '../../exporters/support.ts';
import { fakeBroker } from '../../kafka/fake-broker.ts';
import type { Prepare, Section } from './table.ts';
import type { World } from './world.ts';

const newKey: Prepare = async ({ weir }) => ({ params: { id: (await weir.withKey({ role: 'reader' })).key.id } });

const failedDelivery: Prepare = async ({ weir, brokenAction }) => {
  const { deliveries } = await succeed(weir.post(`/2.0/alerts/actions/${brokenAction}/test`));
  await weir.settle();
  return { params: { id: deliveries[0] } };
};

const suppressed: Prepare = async ({ weir, make }) => {
  const address = `${make.name()}@example.com`;
  const bounce = { bounceType: 'Permanent', bouncedRecipients: [{ emailAddress: address }] };
  await weir.local.invoke('mail-feedback', { detail: { bounce } });
  return { params: { address } };
};

const lastChange =
  (path: string, history: string): Prepare =>
  async ({ weir, make }) => {
    await succeed(weir.put(path, { value: make.name('') }));
    return { params: { id: (await succeed(weir.get(history)))[0].id } };
  };

const connectedCluster: Prepare = async ({ weir }) => {
  await succeed(weir.put('/weir/v1/clusters/live', { bootstrapServers: [(await fakeBroker()).address] }));
  await weir.advance('1m');
  return { params: { id: 'live' } };
};

async function consoleFile({ weir }: World) {
  return { params: { name: /assets\/([\w-]+\.js)/.exec((await weir.get('/ui')).text)![1]! } };
}

const WEIR: Section = {
  params: () => ({ name: 'alert.owner.max.confirmations' }),
  rows: {
    'GET /ui': 'public',
    'GET /ui/assets/{name}': ['public', consoleFile],
    'GET /weir/v1/health/live': 'public',
    'GET /weir/v1/health': 'reader',
    'GET /weir/v1/openapi.json': 'reader',
    'GET /weir/v1/encryption': 'operator',

    'GET /weir/v1/keys/self': 'reader',
    'GET /weir/v1/keys': 'operator',
    'POST /weir/v1/keys': ['operator', { body: { owner: 'cy', role: 'admin', subjectPrefix: 'cy-' } }],
    'GET /weir/v1/keys/{id}': ['operator', newKey],
    'DELETE /weir/v1/keys/{id}': ['operator', newKey],

    'GET /weir/v1/settings': 'operator',
    'GET /weir/v1/settings/{name}': 'operator',
    'PUT /weir/v1/settings/{name}': ['operator', { body: { value: 500 } }],
    'DELETE /weir/v1/settings/{name}': 'operator',
    'GET /weir/v1/settings/history': 'operator',
    'POST /weir/v1/settings/history/{id}/revert': [
      'operator',
      lastChange('/weir/v1/settings/alert.owner.max.confirmations', '/weir/v1/settings/history'),
    ],

    'GET /weir/v1/deliveries': 'operator',
    'GET /weir/v1/deliveries/{id}': ['operator', failedDelivery],
    'POST /weir/v1/deliveries/{id}/retry': ['operator', failedDelivery],
    'GET /weir/v1/suppressions': ['operator', suppressed],
    'DELETE /weir/v1/suppressions/{address}': ['operator', suppressed],
  },
};

const CLUSTERS: Section = {
  params: () => ({ id: 'main', cluster: 'main' }),
  rows: {
    'POST /weir/v1/clusters/{id}/test': ['operator', connectedCluster],
    'GET /weir/v1/clusters': 'reader',
    'GET /weir/v1/clusters/{id}': 'reader',
    'PUT /weir/v1/clusters/{id}': [
      'operator',
      ({ make }) => ({
        params: { id: make.name() },
        body: { tls: {}, sasl: { mechanism: 'PLAIN', username: 'u', password: 'p' }, staticConfig: { a: 'b' } },
      }),
    ],
    'DELETE /weir/v1/clusters/{id}': [
      'operator',
      async ({ weir, make }) => ({ params: await succeed(weir.put(`/weir/v1/clusters/${make.name()}`, {})) }),
    ],

    'GET /v3/clusters/{cluster}/brokers/-/configs': 'reader',
    'GET /v3/clusters/{cluster}/topics/-/configs': 'reader',
    'GET /weir/v1/configs/{cluster}/drift': 'reader',
    'GET /weir/v1/configs/{cluster}/history': 'reader',
    'POST /weir/v1/configs/{cluster}/history/{id}/revert': [
      'operator',
      lastChange('/v3/clusters/main/topics/orders/configs/retention.ms', '/weir/v1/configs/main/history'),
    ],
  },
};

const configsOf = (place: string, entity = ''): Section => {
  const base = `/v3/clusters/{cluster}/${place}`;
  const name = 'compression.type';
  return {
    params: () => ({ cluster: 'main', entity, name }),
    rows: {
      [`GET ${base}`]: 'reader',
      [`POST ${base}:alter`]: ['operator', { body: { data: [{ name, value: 'lz4' }] } }],
      [`GET ${base}/{name}`]: 'reader',
      [`PUT ${base}/{name}`]: ['operator', { body: { value: 'zstd' } }],
      [`DELETE ${base}/{name}`]: 'operator',
    },
  };
};

export const ADMINISTRATION = [
  WEIR,
  CLUSTERS,
  configsOf('broker-configs'),
  configsOf('brokers/{entity}/configs', '1'),
  configsOf('topics/{entity}/configs', 'orders'),
];
