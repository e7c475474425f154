import { START_TIME } from '../../support/weir.ts';
import type { Section } from './table.ts';
import { EXPRESSION, KAFKA_TRIGGER, NOTIFICATION, pointsOf, TRIGGER, type World } from './world.ts';

const SERIES = { scope: 'kafka.topic', metric: 'bytes_in' };
const ANNOTATION = { ...SERIES, source: 'ci', id: '1', type: 'DEPLOY', timestamp: START_TIME, fields: { by: 'ci' } };
const expression = (text: string) => ({ query: `expression=${encodeURIComponent(text)}` });

const METRICS: Section = {
  rows: {
    'POST /collection/metrics': ['writer', { body: [pointsOf('pushed', START_TIME)] }],
    'POST /collection/annotations': ['writer', { body: [ANNOTATION] }],
    'GET /metrics': ['reader', expression(EXPRESSION)],
    'GET /annotations': ['reader', expression('-1h:kafka.topic:bytes_in:ALERT')],
    'GET /metrics/names': 'reader',
    'GET /metrics/series': ['reader', { query: new URLSearchParams(SERIES).toString() }],
  },
};

const newAlert = async ({ make }: World) => ({ params: await make.alert() });
const LINKS = '/alerts/{id}/notifications/{notificationId}/triggers';

const OWN_ALERTS: Section = {
  privateTo: 'its owner and operators',
  params: ({ alert }) => alert,
  rows: {
    'GET /alerts/{id}': 'reader',
    'PUT /alerts/{id}': ['writer', { body: { missingDataNotificationEnabled: false } }],
    'DELETE /alerts/{id}': ['writer', newAlert],
    'GET /alerts/{id}/clone': [
      'writer',
      async (world) => ({ ...(await newAlert(world)), query: `alertname=${world.make.alertFields().name}` }),
    ],
    'GET /history/job/{id}': ['reader', { query: 'limit=5' }],
    'GET /audit/entity/{id}': 'reader',

    'GET /alerts/{id}/triggers': 'reader',
    'POST /alerts/{id}/triggers': ['writer', ({ make }) => ({ body: { name: make.name(), ...TRIGGER } })],
    'DELETE /alerts/{id}/triggers': ['writer', newAlert],
    'GET /alerts/{id}/triggers/{triggerId}': 'reader',
    'PUT /alerts/{id}/triggers/{triggerId}': ['writer', { body: TRIGGER }],
    'DELETE /alerts/{id}/triggers/{triggerId}': ['writer', newAlert],

    'GET /alerts/{id}/notifications': 'reader',
    'POST /alerts/{id}/notifications': ['writer', ({ make }) => ({ body: { name: make.name(), ...NOTIFICATION } })],
    'DELETE /alerts/{id}/notifications': ['writer', newAlert],
    'GET /alerts/{id}/notifications/{notificationId}': 'reader',
    'PUT /alerts/{id}/notifications/{notificationId}': ['writer', { body: { severityLevel: 2 } }],
    'DELETE /alerts/{id}/notifications/{notificationId}': ['writer', newAlert],

    [`GET ${LINKS}`]: 'reader',
    [`DELETE ${LINKS}`]: ['writer', newAlert],
    [`GET ${LINKS}/{triggerId}`]: 'reader',
    [`POST ${LINKS}/{triggerId}`]: ['writer', async ({ make }) => ({ params: await make.alert({ linked: false }) })],
    [`DELETE ${LINKS}/{triggerId}`]: ['writer', newAlert],

    'POST /weir/v1/silences': ['writer', ({ alert }) => ({ body: { alertId: alert.id, durationMs: 1000, tags: {} } })],
    'DELETE /weir/v1/silences/{id}': [
      'writer',
      async ({ make, alert }) => ({ params: { id: await make.silence(alert.id) } }),
    ],
  },
};

const ALL_ALERTS: Section = {
  params: ({ silence }) => ({ id: silence }),
  rows: {
    'POST /alerts': ['writer', ({ make }) => ({ body: make.alertFields() })],
    'POST /alerts/backtest': ['reader', { body: { expression: EXPRESSION, triggers: [TRIGGER], start: START_TIME } }],
    'POST /alerts/preview': ['reader', { body: { notification: { customText: '${scope}' } } }],
    'GET /alerts': 'reader',
    'GET /alerts/meta': 'reader',
    'GET /alerts/shared': 'reader',
    'GET /alerts/shared/meta': 'reader',
    'GET /alerts/meta/user': 'reader',
    'GET /alerts/meta/user/count': 'reader',
    'GET /alerts/meta/shared': 'reader',
    'GET /alerts/meta/shared/count': 'reader',
    'GET /alerts/meta/privileged': 'reader',
    'GET /alerts/meta/privileged/count': 'reader',
    'GET /weir/v1/firing': 'reader',
    'GET /weir/v1/silences': 'reader',
    'GET /weir/v1/silences/{id}': 'reader',
  },
};

const triggerBody = ({ make }: World) => ({ body: { name: make.name(), ...KAFKA_TRIGGER } });
const actionBody = ({ make, trigger }: World) => ({ body: make.actionFields(trigger) });

const KAFKA_TRIGGERS: Section = {
  params: ({ trigger }) => ({ guid: trigger }),
  rows: {
    'GET /2.0/alerts/triggers': 'reader',
    'POST /2.0/alerts/triggers': ['writer', triggerBody],
    'POST /2.0/alerts/triggers/preview': ['reader', triggerBody],
    'GET /2.0/alerts/triggers/{guid}': 'reader',
    'PUT /2.0/alerts/triggers/{guid}': ['writer', triggerBody],
    'DELETE /2.0/alerts/triggers/{guid}': [
      'writer',
      async ({ make }) => ({ params: { guid: await make.kafkaTrigger() } }),
    ],
    'GET /2.0/alerts/history': 'reader',
    'GET /2.0/alerts/pause': 'reader',
    'PUT /2.0/alerts/pause': ['writer', { body: { paused: false } }],
    'GET /2.0/alerts/metrics': 'reader',
  },
};

const KAFKA_ACTIONS: Section = {
  params: ({ action }) => ({ guid: action }),
  rows: {
    'GET /2.0/alerts/actions': 'reader',
    'POST /2.0/alerts/actions': ['writer', actionBody],
    'GET /2.0/alerts/actions/{guid}': 'reader',
    'PUT /2.0/alerts/actions/{guid}': ['writer', actionBody],
    'POST /2.0/alerts/actions/{guid}/test': 'writer',
    'DELETE /2.0/alerts/actions/{guid}': [
      'writer',
      async ({ make, trigger }) => ({ params: { guid: await make.action(trigger) } }),
    ],
  },
};

export const ALERTING = [METRICS, OWN_ALERTS, ALL_ALERTS, KAFKA_TRIGGERS, KAFKA_ACTIONS];
