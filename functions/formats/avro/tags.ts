import type { Json, JsonObject } from '../exact-json.ts';
import { type EntityTags, InvalidSchemaError, type SchemaEntity, type TagEdit } from '../format.ts';
import { tagsAfterEdit } from '../tag-edits.ts';
import { WalkBudget } from './budget.ts';
import { type Annotated, type AvroType, isContainer, type LinkedType, type RecordType } from './model.ts';
import { printStorable, STORED } from './print.ts';

const TAGS_KEY = 'confluent:tags';

/** A record or a field. */
interface Entity {
  readonly node: Annotated;
  readonly record: RecordType;
  readonly entityType: SchemaEntity['entityType'];
  /** What follows the record's name in its path: nothing, or a dot and the field's name. */
  readonly suffix: string;
}

export function listTags(schema: LinkedType): EntityTags[] {
  return entitiesOf(schema.root).flatMap(({ node, record, entityType, suffix }) => {
    const tags = [...new Set(tagsIn(node.properties).filter((tag) => typeof tag === 'string'))];
    return tags.length === 0 ? [] : { schemaEntity: { entityPath: record.name.full + suffix, entityType }, tags };
  });
}

export function editTags(schema: LinkedType, edit: TagEdit): string {
  const tagSets = tagsAfterEdit(edit, entityFinder(schema.root), ({ node }) => tagsIn(node.properties));
  const edited = new Map([...tagSets].map(([entity, tags]) => [entity.node, retag(schema, entity, tags)]));
  return printStorable(schema, { ...STORED, properties: (owner) => edited.get(owner) ?? owner.properties });
}

function retag(schema: LinkedType, { node, record, suffix }: Entity, tags: ReadonlySet<Json>): JsonObject {
  const current = new Set(tagsIn(node.properties));
  if (current.size === tags.size && [...tags].every((tag) => current.has(tag))) return node.properties;
  if (schema.imported.has(record.name.full)) {
    const path = record.name.full + suffix;
    throw new InvalidSchemaError(`${path} belongs to a referenced schema, so its tags must be changed there`);
  }

  const properties = new Map(node.properties).set(TAGS_KEY, [...tags]);
  if (tags.size === 0) properties.delete(TAGS_KEY);
  return properties;
}

function tagsIn(properties: JsonObject): readonly Json[] {
  const tags = properties.get(TAGS_KEY);
  return Array.isArray(tags) ? tags : [];
}

/** A path may leave out the namespace. It then means a record that has none, else the first of that name. */
function entityFinder(root: AvroType): (schemaEntity: SchemaEntity) => Entity {
  const entities = entitiesOf(root);
  const byPath = new Map<string, Entity>();
  for (const form of ['full', 'short'] as const) {
    for (const entity of entities) {
      const key = `${entity.entityType} ${entity.record.name[form]}${entity.suffix}`;
      if (!byPath.has(key)) byPath.set(key, entity);
    }
  }
  return ({ entityType, entityPath }) => {
    const entity = byPath.get(`${entityType} ${entityPath}`);
    if (entity !== undefined) return entity;
    const [noun, shape] = entityType === 'sr_record' ? ['record', 'Record'] : ['field', 'Record.field'];
    throw new InvalidSchemaError(`The schema has no ${noun} ${entityPath}; a path is written [namespace.]${shape}`);
  };
}

/** Depth first, each record before its fields. */
function entitiesOf(root: AvroType): Entity[] {
  const budget = new WalkBudget('find the tags');
  const seen = new Set<RecordType>();
  const entities: Entity[] = [];
  const visit = (type: AvroType): void => {
    budget.descend();
    if (type.kind === 'union') type.branches.forEach(visit);
    else if (isContainer(type)) visit(type.contents);
    else if (type.kind === 'record' && !seen.has(type)) {
      seen.add(type);
      entities.push({ node: type, record: type, entityType: 'sr_record', suffix: '' });
      for (const field of type.fields) {
        entities.push({ node: field, record: type, entityType: 'sr_field', suffix: `.${field.name}` });
        visit(field.type);
      }
    }
    budget.ascend();
  };
  visit(root);
  return entities;
}
