/** Inline tags: `confluent:tags` on an object (`object`) or a property (`object.ssn`, `object.address.object.zip`). */

import { type Json, type JsonObject, printJson } from '../exact-json.ts';
import { type EntityTags, InvalidSchemaError, type SchemaEntity, type TagEdit } from '../format.ts';
import { tagsAfterEdit } from '../tag-edits.ts';
import { DEFINITION_KEYWORDS, OPERATORS } from './keywords.ts';
import { quote } from './phrases.ts';
import { arrayAt, isObject, objectAt, readSchemaText, type SchemaJson, stringsAt } from './text.ts';

/** The longest path of an entity that has or gets tags. */
const MAX_ENTITY_PATH_LENGTH = 4096;

const TAGS = 'confluent:tags';

interface Entity extends SchemaEntity {
  readonly json: JsonObject;
}

export function listTags(root: SchemaJson): EntityTags[] {
  return entitiesOf(root).flatMap(({ entityPath, entityType, json }) => {
    const tags = [...new Set(stringsAt(json, TAGS))];
    return tags.length === 0 ? [] : { schemaEntity: { entityPath: withinLimit(entityPath), entityType }, tags };
  });
}

export function editTags(text: string, edit: TagEdit): string {
  const root = readSchemaText(text);
  const addressable = entitiesOf(root).filter(({ entityPath }) => entityPath.length <= MAX_ENTITY_PATH_LENGTH);
  // Names that contain dots can give two entities one path. The first keeps it.
  const entities = new Map(addressable.reverse().map((entity) => [keyOf(entity), entity.json]));
  const find = ({ entityPath, entityType }: SchemaEntity): JsonObject => {
    const json = entities.get(keyOf({ entityType, entityPath: withinLimit(entityPath) }));
    if (json === undefined) throw unknownEntity({ entityPath, entityType });
    return json;
  };

  for (const [json, tags] of tagsAfterEdit(edit, find, (entity) => arrayAt(entity, TAGS))) {
    if (tags.size === 0) json.delete(TAGS);
    else json.set(TAGS, [...tags]);
  }
  return printJson(root);
}

function keyOf({ entityType, entityPath }: SchemaEntity): string {
  return `${entityType} ${entityPath}`;
}

function unknownEntity({ entityPath, entityType }: SchemaEntity): InvalidSchemaError {
  const [noun, example] = entityType === 'sr_record' ? ['object', 'object.address.object'] : ['property', 'object.ssn'];
  return new InvalidSchemaError(
    `No ${noun} that can hold tags has the path ${quote(entityPath)}; paths look like ${example}`,
  );
}

function withinLimit(path: string): string {
  if (path.length <= MAX_ENTITY_PATH_LENGTH) return path;
  throw new InvalidSchemaError(`The tag path ${quote(path)} exceeds the limit of ${MAX_ENTITY_PATH_LENGTH} characters`);
}

/** Depth first, each object before its properties. */
function entitiesOf(root: SchemaJson): Entity[] {
  const entities: Entity[] = [];
  const visit = (json: Json | undefined, prefix: string): void => {
    if (!isObject(json)) return;
    const isRecord = describesObject(json);
    if (isRecord) entities.push({ entityType: 'sr_record', entityPath: `${prefix}object`, json });

    for (const [name, property] of objectAt(json, 'properties')) {
      const entityPath = `${prefix}object.${name}`;
      if (isObject(property)) entities.push({ entityType: 'sr_field', entityPath, json: property });
      visit(property, `${entityPath}.`);
    }
    for (const [step, child] of otherSubschemas(json, isRecord)) visit(child, `${prefix}${step}.`);
  };
  visit(root, '');
  return entities;
}

function describesObject(schema: JsonObject): boolean {
  return schema.has('properties') || schema.get('type') === 'object' || arrayAt(schema, 'type').includes('object');
}

function* otherSubschemas(schema: JsonObject, isRecord: boolean): Generator<[step: string, json: Json | undefined]> {
  yield ['array', schema.get('items')];
  const tuple = arrayAt(schema, schema.has('prefixItems') ? 'prefixItems' : 'items');
  for (const [index, item] of tuple.entries()) yield [`array.${index}`, item];
  for (const operator of OPERATORS) {
    for (const [index, member] of arrayAt(schema, operator).entries()) {
      yield [`${operator.toLowerCase()}.${index}`, member];
    }
  }
  for (const keyword of DEFINITION_KEYWORDS) {
    for (const [name, json] of objectAt(schema, keyword)) {
      yield [`${isRecord ? 'object.' : ''}${keyword}.${name}`, json];
    }
  }
}
