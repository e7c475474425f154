import { type Field, innerMessages, type Message, optionText } from './ast.ts';
import { MAX_FULL_NAME_LENGTH } from './limits.ts';
import { isMapKeyType } from './scalars.ts';

export interface MapTypes {
  readonly keyType: string;
  readonly type: string;
}

/** The map that a `map_entry` message stands for. One that no `map<K, V>` could replace is an ordinary message. */
export function mapTypesOf(message: Message): MapTypes | undefined {
  if (optionText(message, 'map_entry') !== 'true' || message.fields.length !== 2) return undefined;
  if (innerMessages(message).length + message.enums.length + message.extends.length > 0) return undefined;
  const [key, value] = ['key', 'value'].map((name) =>
    message.fields.find((field) => field.name === name && field.keyType === undefined),
  );
  // Every field that uses the map would repeat a name that is too long to be a type's.
  if (!key || !value || value.type.length > MAX_FULL_NAME_LENGTH + 1) return undefined;
  return isMapKeyType(key.type) ? { keyType: key.type, type: value.type } : undefined;
}

export function withoutMapEntries(messages: readonly Message[]): Message[] {
  return messages.filter((message) => !mapTypesOf(message));
}

/** The name that protoc gives a map's entry message, which some runtimes insist on. */
export function mapEntryName({ name }: Field): string {
  const words = name.split('_').map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return `${words.join('')}Entry`;
}
