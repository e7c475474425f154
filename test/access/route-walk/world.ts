import { createExporter, succeed } from '../../exporters/support.ts';
import { firstDigest, subscribe } from '../../digests/support.ts';
import type { Client } from '../../support/http.ts';
import { record, register } from '../../support/schemas.ts';
import { serve } from '../../support/server.ts';
import { START_TIME, startWeir, type TestWeir } from '../../support/weir.ts';

/** In the name of everything that only its owner and operators may see. */
export const PRIVATE = 'confidential';
export const OWNER = 'ann';
export const PREFIX = 'pay-';

export const DIGEST_ALERT = { filter: `-${PRIVATE} order`, recipient: 'ann@example.com', frequency: 0 };
export const EXPRESSION = '-10m:kafka.topic:bytes_in{topic=*}:max';
export const TRIGGER = { type: 'GREATER_THAN', threshold: 1 };
export const NOTIFICATION = { notifierName: 'audit', metricsToAnnotate: ['kafka.topic:bytes_in:max'] };
export const KAFKA_TRIGGER = {
  clusterId: 'main',
  topicSelector: { match: 'CONTAINS', name: 'r' },
  topicMetric: 'BYTES_IN',
  condition: 'GREATER_THAN',
  longValue: '1',
};

export const pointsOf = (topic: string, time: number) => ({
  scope: 'kafka.topic',
  metric: 'bytes_in',
  tags: { cluster: 'main', topic },
  datapoints: { [time]: 5.5 },
});

/** Makes things that belong to {@link OWNER} and lie within {@link PREFIX}, each under a new name. */
class Maker {
  readonly weir: TestWeir;
  readonly owner: Client;
  #count = 0;

  constructor(weir: TestWeir, owner: Client) {
    this.weir = weir;
    this.owner = owner;
  }

  name = (stem = PREFIX) => `${stem}${(this.#count += 1)}`;

  async subject() {
    const subject = this.name();
    await register(this.owner, subject, record('Order', 'id'));
    return subject;
  }

  /** It has nothing to export, and is paused. */
  async exporter() {
    const fields = this.exporterFields();
    await createExporter(this.owner, 'local:///', fields);
    await succeed(this.owner.put(`/exporters/${fields.name}/pause?force=true`));
    return fields.name;
  }

  exporterFields() {
    return { name: this.name(), contextType: 'NONE', subjects: [`${PREFIX}none`], subjectRenameFormat: '${subject}2' };
  }

  alertFields = () => ({ name: this.name(PRIVATE), expression: EXPRESSION, cronEntry: '* * * * *' });

  /** With a trigger and a notification. */
  async alert({ linked = true, enabled = false, as = this.owner, notification = {} } = {}) {
    const { id } = await succeed(as.post('/alerts', { ...this.alertFields(), enabled }));
    const [trigger] = await succeed(as.post(`/alerts/${id}/triggers`, { name: PRIVATE, ...TRIGGER }));
    const fields = { name: PRIVATE, ...NOTIFICATION, triggersIds: linked ? [trigger.id] : [], ...notification };
    const [{ id: notificationId }] = await succeed(as.post(`/alerts/${id}/notifications`, fields));
    return { id, triggerId: trigger.id, notificationId };
  }

  async kafkaTrigger(): Promise<string> {
    return (await succeed(this.owner.post('/2.0/alerts/triggers', { name: this.name(), ...KAFKA_TRIGGER }))).guid;
  }

  actionFields(triggerGuid: string, channel: object = { email: { address: 'ops@example.com' } }) {
    return { name: this.name(), enabled: true, triggerGuid: [triggerGuid], maxSendRate: 60, ...channel };
  }

  async action(triggerGuid: string, channel?: object, as = this.owner): Promise<string> {
    return (await succeed(as.post('/2.0/alerts/actions', this.actionFields(triggerGuid, channel)))).guid;
  }

  async silence(alertId: number): Promise<string> {
    return (await succeed(this.owner.post('/weir/v1/silences', { alertId, durationMs: 3_600_000 }))).id;
  }

  /** Sent to an address of its own, so that its links can be used up. */
  async digest() {
    return (await firstDigest(this.weir, { recipient: `${this.name()}@example.com` })).mail;
  }
}

/** A Weir that checks keys, with something of every kind in it. `prepare` runs before the alerts fire. */
export async function populatedWeir(prepare?: (make: Maker) => Promise<void>) {
  const settings = { 'alert.trigger.allowlist': '192.0.2.1', 'exporter.max.exporters': '100' };
  const weir = await startWeir({ auth: true, settings });
  const owner = await weir.withKey({ owner: OWNER, role: 'admin', subjectPrefix: PREFIX });
  const make = new Maker(weir, owner);

  const metadata = { properties: { team: 'pay' }, tags: { id: ['PII'] } };
  const ruleSet = { domainRules: [{ name: 'check', kind: 'CONDITION', mode: 'WRITE', type: 'CEL', expr: 'true' }] };
  const subject = `${PREFIX}orders`;
  const schema = await register(owner, subject, record('Order', 'id'), { metadata, ruleSet });
  await register(owner, `${PREFIX}invoices`, record('Invoice', { name: 'order', type: 'Order' }), {
    references: [{ name: 'Order', subject, version: 1 }],
  });
  await succeed(owner.put(`/config/${subject}`, { compatibility: 'FULL', normalize: false }));
  await succeed(owner.put(`/mode/${subject}`, { mode: 'READWRITE' }));

  await succeed(weir.put('/weir/v1/clusters/main', { staticConfig: { 'log.retention.ms': '1000' } }));
  for (const entity of ['topics/orders', 'brokers/1']) {
    await succeed(weir.put(`/v3/clusters/main/${entity}/configs/compression.type`, { value: 'gzip' }));
  }
  await succeed(weir.put('/weir/v1/settings/mail.rate', { value: 0 }));

  const exporter = await make.exporter();
  const digestAlert = await subscribe(weir, DIGEST_ALERT, owner);
  await succeed(owner.post('/leads', { id: 'news', name: 'An order', source_group: 'blog', source: 'shop' }));
  const alert = await make.alert({ enabled: true });
  await succeed(weir.post('/alerts', { ...make.alertFields(), name: 'for all', shared: true }));
  const trigger = await make.kafkaTrigger();
  const action = await make.action(trigger);
  const { url } = await serve((_request, response) => response.writeHead(400).end());
  const brokenAction = await make.action(trigger, { webhook: { url } });

  await prepare?.(make);
  await succeed(owner.post('/collection/metrics', [pointsOf('orders', START_TIME + 60_000)]));
  await weir.advance('3m', '1m');
  await succeed(weir.post('/alert/trigger'));
  await weir.settle();
  const silence = await make.silence(alert.id);

  return { weir, owner, make, subject, schema, exporter, digestAlert, alert, trigger, action, brokenAction, silence };
}

export type World = Awaited<ReturnType<typeof populatedWeir>>;
