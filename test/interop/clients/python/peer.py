"""confluent-kafka as a peer. ../peers.ts describes the jobs and their results."""

import base64
import json
import sys

from acme.order_pb2 import Order
from confluent_kafka.schema_registry import Schema, SchemaReference, SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.schema_registry.json_schema import JSONDeserializer, JSONSerializer
from confluent_kafka.schema_registry.protobuf import ProtobufDeserializer, ProtobufSerializer
from confluent_kafka.serialization import MessageField, SerializationContext
from google.protobuf.json_format import MessageToDict, ParseDict


def write(client, job, context):
    registered = job.get("registered", False)
    conf = {"auto.register.schemas": not registered, "normalize.schemas": registered}
    if job["format"] == "PROTOBUF":
        return ProtobufSerializer(Order, client, conf)(ParseDict(job["value"], Order()), context)

    references = []
    for each in job["imports"]:
        name, imported = each["name"], Schema(each["text"], job["format"])
        if not registered:
            client.register_schema(name, imported)
        references.append(SchemaReference(name, name, client.lookup_schema(name, imported, registered).version))
    schema = Schema(job["schema"], job["format"], references)
    if job["format"] == "AVRO":
        return AvroSerializer(client, schema, conf=conf)(job["value"], context)
    return JSONSerializer(schema, client, conf=conf)(job["value"], context)


def read(client, job, context):
    data = base64.b64decode(job["bytes"])
    if job["format"] == "PROTOBUF":
        return MessageToDict(ProtobufDeserializer(Order, schema_registry_client=client)(data, context))
    if job["format"] == "AVRO":
        return AvroDeserializer(client)(data, context)
    return JSONDeserializer(None, schema_registry_client=client)(data, context)


def run(url, key, job):
    client = SchemaRegistryClient({"url": url, "basic.auth.user.info": key})
    context = SerializationContext(job["topic"], MessageField.VALUE)
    try:
        if "bytes" in job:
            return {"value": read(client, job, context)}
        return {"bytes": base64.b64encode(write(client, job, context)).decode()}
    except Exception as error:
        return {"error": str(error)}


request = json.load(sys.stdin)
json.dump([run(request["url"], request["key"], job) for job in request["jobs"]], sys.stdout)
