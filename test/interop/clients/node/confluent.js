import { readFileSync } from 'node:fs';
import { createFileRegistry, createMutableRegistry, fromBinary, fromJson } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import confluent from '@confluentinc/schemaregistry';
import { runPeer } from './peer.js';

const { VALUE } = confluent.SerdeType;
const SERDES = {
  AVRO: [confluent.AvroSerializer, confluent.AvroDeserializer],
  JSON: [confluent.JsonSerializer, confluent.JsonDeserializer],
  PROTOBUF: [confluent.ProtobufSerializer, confluent.ProtobufDeserializer],
};

confluent.CelExecutor.register();
confluent.CelFieldExecutor.register();

await runPeer((url, key, { format, topic, schema, imports, value, registered }) => {
  const client = new confluent.SchemaRegistryClient({
    baseURLs: [url],
    basicAuthCredentials: { credentialsSource: 'USER_INFO', userInfo: key },
  });
  const [Serializer, Deserializer] = SERDES[format];

  /** This serializer finds a message's imports, and registers them, by itself. */
  function writeProtobuf() {
    const descriptors = readFileSync(`${process.env.GENERATED}/order.binpb`);
    const files = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptors));
    // Its descriptors give every field a json_name, so a lookup would not match a registered .proto file.
    const config = registered ? { useLatestVersion: true } : { autoRegisterSchemas: true };
    const serializer = new Serializer(client, VALUE, { ...config, registry: createMutableRegistry(files) });
    return serializer.serialize(topic, fromJson(files.getMessage('acme.Order'), value));
  }

  async function register() {
    const references = [];
    for (const { name, text } of imports) {
      const { version } = await client.registerFullResponse(name, { schemaType: format, schema: text });
      references.push({ name, subject: name, version });
    }
    await client.register(`${topic}-value`, { schemaType: format, schema, references });
  }

  return {
    async write() {
      if (format === 'PROTOBUF') return writeProtobuf();
      if (!registered) await register();
      return new Serializer(client, VALUE, { useLatestVersion: true, validate: true }).serialize(topic, value);
    },
    async read(bytes) {
      const message = await new Deserializer(client, VALUE, { validate: true }).deserialize(topic, bytes);
      return JSON.parse(JSON.stringify(message, (name, each) => (name === '$typeName' ? undefined : each)));
    },
  };
});
