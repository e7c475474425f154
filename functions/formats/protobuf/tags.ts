import { indexBy } from '../collections.ts';
import { type EntityTags, InvalidSchemaError, type SchemaEntity, type TagEdit } from '../format.ts';
import { tagsAfterEdit } from '../tag-edits.ts';
import { allFields, type HasOptions, type Message, nameOf, type Option, type ProtoFile } from './ast.ts';
import { budgetOf, MAX_PRINTED_LENGTH } from './limits.ts';
import { qualified } from './names/scope.ts';
import {
  isMetaOption,
  metaEntries,
  type MetaName,
  metaOption,
  stringValue,
  textsOf,
} from './options/confluent-meta.ts';
import { excerpt } from './strings.ts';
import { isPseudoOption } from './text/parse-options.ts';
import { printFile } from './text/print.ts';

export function listTags(file: ProtoFile): EntityTags[] {
  const found: EntityTags[] = [];
  const budget = budgetOf(MAX_PRINTED_LENGTH, 'The paths of the tagged fields have too many characters in all');
  const report = (owner: HasOptions, schemaEntity: SchemaEntity): void => {
    const tags = tagsOf(owner);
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

export function editTags(file: ProtoFile, edit: TagEdit): string {
  const finder = new EntityFinder(file);
  const edited = tagsAfterEdit(edit, (entity) => finder.find(entity), tagsOf);
  return printFile(file, {
    optionsOf(owner) {
      const tags = edited.get(owner);
      return tags ? optionsWithTags(owner, tags) : owner.options;
    },
  });
}

/** Only messages and fields have tags. */
function metaNameOf(owner: HasOptions): MetaName {
  return 'oneofs' in owner ? 'confluent.message_meta' : 'confluent.field_meta';
}

function tagsOf(owner: HasOptions): Set<string> {
  return new Set(textsOf(metaEntries(owner, metaNameOf(owner)).get('tags')));
}

/** All uses of the option become one, where the first was. A new one goes last, but before `default` and `json_name`. */
function optionsWithTags(owner: HasOptions, tags: ReadonlySet<string>): Option[] {
  const meta = metaNameOf(owner);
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

  find({ entityPath, entityType }: SchemaEntity): HasOptions {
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
