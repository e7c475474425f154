import type { SchemaEntity, TagEdit } from './format.ts';

/** Gives the tags that each entity named in the edit has once it is applied. `find` throws for one that is unknown. */
export function tagsAfterEdit<Entity, Tag>(
  { add, remove }: TagEdit,
  find: (schemaEntity: SchemaEntity) => Entity,
  tagsOf: (entity: Entity) => Iterable<Tag>,
): Map<Entity, Set<Tag | string>> {
  const edited = new Map<Entity, Set<Tag | string>>();
  const tagsToEdit = (schemaEntity: SchemaEntity): Set<Tag | string> => {
    const entity = find(schemaEntity);
    const tags = edited.get(entity) ?? new Set<Tag | string>(tagsOf(entity));
    edited.set(entity, tags);
    return tags;
  };
  for (const { schemaEntity, tags } of add) {
    const current = tagsToEdit(schemaEntity);
    for (const tag of tags) current.add(tag);
  }
  for (const { schemaEntity, tags } of remove) {
    const current = tagsToEdit(schemaEntity);
    for (const tag of tags) current.delete(tag);
  }
  return edited;
}
