import { confirmations, createAlert, linkIn } from '../../digests/support.ts';
import type { Prepare, Section } from './table.ts';
import { DIGEST_ALERT, type World } from './world.ts';

const newAlert = async ({ owner }: World) => ({ params: { id: await createAlert(owner, DIGEST_ALERT) } });
const queryOf = (link: string) => ({ query: new URL(link).search.slice(1) });

const confirmation: Prepare = async ({ weir, make }) => {
  await createAlert(weir, { recipient: `${make.name()}@example.com` });
  return queryOf(linkIn((await confirmations(weir)).at(-1), 'confirm'));
};
const digestLink =
  (purpose: 'view' | 'delete' | 'unsubscribe'): Prepare =>
  async ({ make }) =>
    queryOf(linkIn(await make.digest(), purpose));

const OWN_ALERTS: Section = {
  privateTo: 'its owner',
  params: ({ digestAlert }) => ({ id: digestAlert }),
  rows: {
    'GET /alert/{id}': 'reader',
    'GET /alert/{id}/sends': 'reader',
    'PUT /alert/{id}': ['writer', async (world) => ({ ...(await newAlert(world)), body: DIGEST_ALERT })],
    'DELETE /alert/{id}': ['writer', newAlert],
    'GET /alert/{id}/resend-confirmation': 'writer',
    'POST /alert/{id}/resend-confirmation': 'writer',
  },
};

const OTHERS: Section = {
  params: () => ({ id: 'news' }),
  rows: {
    'POST /alert/create': ['writer', { body: { ...DIGEST_ALERT, sources: { blog: null, configs: 'exclude' } } }],
    'GET /alert/list': 'reader',
    'POST /alert/trigger': ['trigger', { query: 'frequency=monthly' }],

    'POST /leads': ['writer', { body: [{ id: 7, name: 'Seven', published_dt: '2027-01-01' }] }],
    'GET /leads': 'reader',
    'GET /leads/interest': 'reader',
    'GET /lead/{id}': 'reader',
    'GET /lead/{id}/interest': 'reader',

    'GET /auth/confirm': ['link', confirmation],
    'POST /auth/confirm': ['link', confirmation],
    'GET /alert/view': ['link', digestLink('view')],
    'GET /alert/delete': ['link', digestLink('delete')],
    'POST /alert/delete': ['link', digestLink('delete')],
    'GET /alert/unsubscribe': ['link', digestLink('unsubscribe')],
    'POST /alert/unsubscribe': ['link', digestLink('unsubscribe')],
  },
};

export const DIGESTS = [OWN_ALERTS, OTHERS];
