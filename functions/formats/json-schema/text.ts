/** From a schema's text to the JSON that the registry stores. */

import { type Json, JsonNumber, type JsonObject, readJson } from '../exact-json.ts';
import { InvalidSchemaError } from '../format.ts';
import { storedSpelling } from './decimal.ts';

export type SchemaJson = JsonObject | boolean;

/** Checks the syntax only. Every number in the result has its stored spelling. */
export function readSchemaText(text: string): SchemaJson {
  const json = respell(readJson(text, { trailingContent: true, nonFiniteNumbers: true }));
  if (isSchema(json)) return json;
  const hint = typeof json === 'string' && json.startsWith('{') ? '. Was it encoded as JSON twice?' : '';
  throw new InvalidSchemaError(`A JSON Schema must be an object, true or false, not ${describeJsonType(json)}${hint}`);
}

function respell(json: Json): Json {
  if (json instanceof JsonNumber) return new JsonNumber(storedSpelling(json));
  if (Array.isArray(json)) return json.map((item) => respell(item));
  if (isObject(json)) for (const [key, member] of json) json.set(key, respell(member));
  return json;
}

export function isObject(json: Json | undefined): json is JsonObject {
  return json instanceof Map;
}

export function isSchema(json: Json | undefined): json is SchemaJson {
  return isObject(json) || typeof json === 'boolean';
}

export function describeJsonType(json: Json): string {
  if (json === null) return 'null';
  if (json instanceof JsonNumber) return 'a number';
  if (Array.isArray(json)) return 'an array';
  return isObject(json) ? 'an object' : `a ${typeof json}`;
}

// Each accessor below treats a value of another type as absent.

export function stringAt(json: Json | undefined, key: string): string | undefined {
  const value = isObject(json) ? json.get(key) : undefined;
  return typeof value === 'string' ? value : undefined;
}

export function objectAt(json: Json | undefined, key: string): JsonObject {
  const value = isObject(json) ? json.get(key) : undefined;
  return isObject(value) ? value : new Map<string, Json>();
}

export function arrayAt(json: Json | undefined, key: string): Json[] {
  const value = isObject(json) ? json.get(key) : undefined;
  return Array.isArray(value) ? value : [];
}

export function stringsAt(json: Json | undefined, key: string): string[] {
  return arrayAt(json, key).filter((item) => typeof item === 'string');
}
