/** Settings that Apache Kafka 4 does not define: those of earlier releases, and Confluent's. */
import type { Definition } from './definition.ts';

export const OTHER_BROKER_SETTINGS: readonly Definition[] = [
  { name: 'confluent.security.event.router.config', type: 'STRING', mode: 'cluster-wide' },
  { name: 'inter.broker.protocol.version', type: 'STRING', mode: 'read-only' },
  { name: 'log.message.downconversion.enable', type: 'BOOLEAN', mode: 'cluster-wide' },
  { name: 'log.message.format.version', type: 'STRING', mode: 'read-only' },
  { name: 'log.message.timestamp.difference.max.ms', type: 'LONG', min: '0', mode: 'cluster-wide' },
  { name: 'password.encoder.cipher.algorithm', type: 'STRING', mode: 'read-only' },
  { name: 'password.encoder.iterations', type: 'INT', mode: 'read-only' },
  { name: 'password.encoder.key.length', type: 'INT', mode: 'read-only' },
  { name: 'password.encoder.keyfactory.algorithm', type: 'STRING', mode: 'read-only' },
  { name: 'password.encoder.old.secret', type: 'PASSWORD', mode: 'read-only' },
  { name: 'password.encoder.secret', type: 'PASSWORD', mode: 'read-only' },
  { name: 'zookeeper.connect', type: 'STRING', mode: 'read-only' },
];

export const OTHER_TOPIC_SETTINGS: readonly Definition[] = [
  { name: 'confluent.key.schema.validation', type: 'BOOLEAN' },
  { name: 'confluent.key.subject.name.strategy', type: 'STRING' },
  { name: 'confluent.value.schema.validation', type: 'BOOLEAN' },
  { name: 'confluent.value.subject.name.strategy', type: 'STRING' },
  { name: 'message.downconversion.enable', type: 'BOOLEAN' },
  { name: 'message.format.version', type: 'STRING' },
  { name: 'message.timestamp.difference.max.ms', type: 'LONG', min: '0' },
];
