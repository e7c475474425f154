import { InvalidSchemaError } from '../format.ts';
import type { EntityTags, TagEdit } from '../format.ts';
import { allFields, nameOf } from './ast.ts';
import type { HasOptions, Message, Option, ProtoFile } from './ast.ts';
import { indexBy } from './collections.ts';
import { isMetaOption, metaEntries, metaOption, stringValue, textsOf } from './confluent-meta.ts';
import type { MetaName } from './confluent-meta.ts';
import { Budget, MAX_PRINTED_LENGTH } from './limits.ts';
import { isPseudoOption } from './parse-options.ts';
import { printFile } from './print.ts';
import { qualified } from './scope.ts';
import { excerpt } from './strings.ts';

type Entity = EntityTags['schemaEntity'];

const META_NAMES: Record<Entity['entityType'], MetaName> = {
  sr_record: 'confluent.message_meta',
  sr_field: 'confluent.field_meta',
};

export function listTags(file: ProtoFile): EntityTags[] {
  const found: EntityTags[] = [];
  const budget = new Budget(MAX_PRINTED_LENGTH, 'The paths of the tagged fields have too many characters in all');
  const report = (owner: HasOptions, schemaEntity: Entity): void => {
    const tags = tagsOf(owner, META_NAMES[schemaEntity.entityType]);
    if (tags.size === 0) return;
    budget.spend(schemaEntity.entityPath.length);
    found.push({ schemaEntity, tags: [...tags] });
  };
  const visit = (message: Message, parentPath?: string): void => {
    const entityPath = qualified(parentPath, message.name);
    report(message, { entityPath, entityType: 'sr_record' });
    for (const field of allFields(message)) {
      report(field, { entityPath: qualified(entityPath, field.name), entityType: 'sr_field' });
    }
    for (const nested of message.messages) visit(nested, entityPath);
  };
  for (const message of file.messages) visit(message);
  return found;
}

export function editTags(file: ProtoFile, { add, remove }: TagEdit): string {
  const finder = new EntityFinder(file);
  const edited = new Map<HasOptions, { meta: MetaName; tags: Set<string> }>();
  const tagsToEdit = (entity: Entity): Set<string> => {
    const owner = finder.find(entity);
    const meta = META_NAMES[entity.entityType];
    const edit = edited.get(owner) ?? { meta, tags: tagsOf(owner, meta) };
    edited.set(owner, edit);
    return edit.tags;
  };
  for (const { schemaEntity, tags } of add) {
    const current = tagsToEdit(schemaEntity);
    for (const tag of tags) current.add(tag);
  }
  for (const { schemaEntity, tags } of remove) {
    const current = tagsToEdit(schemaEntity);
    for (const tag of tags) current.delete(tag);
  }

  return printFile(file, {
    optionsOf: (owner) => {
      const edit = edited.get(owner);
      return edit ? optionsWithTags(owner, edit.meta, edit.tags) : owner.options;
    },
  });
}

function tagsOf(owner: HasOptions, meta: MetaName): Set<string> {
  return new Set(textsOf(metaEntries(owner, meta).get('tags')));
}

/** All uses of the option become one, where the first was. A new one goes last, but before `default` and `json_name`. */
function optionsWithTags(owner: HasOptions, meta: MetaName, tags: ReadonlySet<string>): Option[] {
  const entries = new Map(metaEntries(owner, meta));
  if (tags.size > 0) entries.set('tags', { kind: 'list', items: [...tags].map(stringValue) });
  else entries.delete('tags');

  const others = owner.options.filter((option) => !isMetaOption(option, meta));
  const option = metaOption(meta, entries);
  if (!option) return others;
  const place = owner.options.findIndex((other) => isMetaOption(other, meta) || isPseudoOption(other));
  return others.toSpliced(place < 0 ? others.length : place, 0, option);
}

/** Follows paths of the form `Message.Nested.field`. */
class EntityFinder {
  readonly #file: ProtoFile;
  readonly #messages = new Map<ProtoFile | Message, ReadonlyMap<string, Message>>();
  readonly #fields = new Map<Message, ReadonlyMap<string, HasOptions>>();

  constructor(file: ProtoFile) {
    this.#file = file;
  }

  find({ entityPath, entityType }: Entity): HasOptions {
    const path = entityPath.replace(/^\./, '').split('.');
    const isField = entityType === 'sr_field';
    const found = isField ? this.#field(path) : this.#message(path);
    if (found) return found;
    const [kind, form] = isField ? ['field', 'Message.field'] : ['message', 'Message.Nested'];
    throw new InvalidSchemaError(
      `The schema has no ${kind} ${excerpt(entityPath)} to tag. A path looks like ${form}, without the package`,
    );
  }

  #field(path: readonly string[]): HasOptions | undefined {
    const message = this.#message(path.slice(0, -1));
    if (!message) return undefined;
    const fields = this.#fields.get(message) ?? indexBy(allFields(message), nameOf);
    this.#fields.set(message, fields);
    return fields.get(path.at(-1) ?? '');
  }

  #message(path: readonly string[]): Message | undefined {
    let message: Message | undefined;
    for (const name of path) {
      const parent = message ?? this.#file;
      const messages = this.#messages.get(parent) ?? indexBy(parent.messages, nameOf);
      this.#messages.set(parent, messages);
      message = messages.get(name);
      if (!message) break;
    }
    return message;
  }
}
