import { RootConstruct } from 'constructs';
import { fitsInLambdaReply } from '../../../functions/platform/http/reply.ts';
import { findUrlProblem } from '../../../functions/platform/outbound/index.ts';
import { resolveOptions } from '../../../lib/options.ts';
import { ALERT } from '../../digests/support.ts';
import { crowded, padded, type Probes, text } from '../probe.ts';

const key = (fields: object) => ({ owner: 'ada', role: 'reader', ...fields });

export const PLATFORM: Probes = {
  Requests: {
    'A request, as Lambda receives it': (n, weir) =>
      weir.send({ method: 'PUT', path: '/config', rawBody: '{}'.padEnd(n) }),
    'An answer': (n) => fitsInLambdaReply(text(n)),
    'A path, percent-encoded': (n, weir) => weir.put('/config/'.padEnd(n, 'x'), {}),
    'The request line and headers': (n, weir) => weir.send({ method: 'GET', path: '/', headers: { padding: text(n) } }),
    'A URL that Weir will call': (n) =>
      findUrlProblem('https://example.com/'.padEnd(n, 'x'), { loopback: false, private: false }) === undefined,
    'A mail address': (n, weir) =>
      weir.post('/alert/create', { ...ALERT, recipient: padded(n, (x) => `${x}@${`${text(50)}.`.repeat(4)}example`) }),
    'A mail address before its `@`': (n, weir) =>
      weir.post('/alert/create', { ...ALERT, recipient: `${text(n)}@example.com` }),
  },
  Keys: {
    'Active keys': crowded('the-crowd', (weir, owner) => weir.post('/weir/v1/keys', key({ owner }))),
    'An owner': (n, weir) => weir.post('/weir/v1/keys', key({ owner: text(n) })),
    'A subject prefix': (n, weir) => weir.post('/weir/v1/keys', key({ subjectPrefix: text(n) })),
  },
  Settings: {
    'A value': (n, weir) => weir.put('/weir/v1/settings/chatter.client.id', { value: text(n) }),
    "A page of history, also a cluster's": (n, weir) => weir.get(`/weir/v1/settings/history?limit=${n}`),
    "The stack's `settings`, as JSON": (n) =>
      resolveOptions(new RootConstruct(), { settings: padded(n, (x) => ({ 'chatter.client.id': x })) }),
    "The stack's `namePrefix`": (n) => resolveOptions(new RootConstruct(), { namePrefix: text(n) }),
  },
};
