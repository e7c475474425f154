import { SchemaRegistry } from '@kafkajs/confluent-schema-registry';
import { runPeer } from './peer.js';

await runPeer((host, key, { format: type, topic, schema, imports, value, registered }) => {
  const [username, password] = key.split(':');
  const registry = new SchemaRegistry({ host, auth: { username, password } });
  const subject = `${topic}-value`;

  async function register() {
    const references = [];
    for (const { name, text } of imports) {
      await registry.register({ type, schema: text }, { subject: name });
      // This client does not tell which version it registered.
      references.push({ name, subject: name, version: -1 });
    }
    return (await registry.register({ type, schema, references }, { subject })).id;
  }

  return {
    write: async () => registry.encode(await (registered ? registry.getLatestSchemaId(subject) : register()), value),
    read: (bytes) => registry.decode(bytes),
  };
});
