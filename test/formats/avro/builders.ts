import { avro } from '../../../functions/formats/avro/index.ts';

export const field = (name, type, extra = {}) => ({ name, type, ...extra });
export const record = (name, fields = [], extra = {}) => ({ type: 'record', name, fields, ...extra });
export const enumOf = (name, symbols, extra = {}) => ({ type: 'enum', name, symbols, ...extra });
export const fixed = (name, size, extra = {}) => ({ type: 'fixed', name, size, ...extra });
export const arrayOf = (items, extra = {}) => ({ type: 'array', items, ...extra });
export const mapOf = (values) => ({ type: 'map', values });

/** The record `R` with the one field `v`. */
export const holding = (type, extra = {}) => record('R', [field('v', type, extra)]);

/** A string is taken as the schema's text, and anything else as its JSON value. */
const textOf = (schema) => (typeof schema === 'string' ? schema : JSON.stringify(schema));

export function reference(name, schema, references = []) {
  return { name, subject: `${name}-value`, version: 1, text: textOf(schema), references };
}

export function parse(schema, references = [], validation = 'strict') {
  return avro.parse({ text: textOf(schema), references }, { validation });
}

export const parseLeniently = (schema, references = []) => parse(schema, references, 'lenient');

export function findings(previous, next, direction = 'backward') {
  return avro.findIncompatibilities(parse(previous), parse(next), { direction, policy: 'STRICT' });
}
