import { fill, nest, run, type Shape, versions } from './build.ts';

const MODERN = '"$schema":"https://json-schema.org/draft/2020-12/schema"';
const members = (size: number, schema: string) => fill(size, (name) => `"${name}":${schema}`);
const properties = (size: number, schema: string) => `{"properties":{${members(size, schema)}}}`;

/** A type that is listed twice takes the subschemas twice, so `innermost` is read 2^40 times. */
const doubled = (innermost: string) => nest(40, '{"type":["array","array"],"items":', innermost, '}');

/** The same through `$dynamicRef`, which stands for a copy of its target. */
function inlined(innermost: string) {
  const next = (index: number) => `{"$dynamicRef":"#/$defs/${index + 1}"}`;
  const links = Array.from({ length: 40 }, (_, index) => `"${index}":{"allOf":[${next(index)},${next(index)}]}`);
  return `{${MODERN},"$defs":{${links.join()},"40":${innermost}}}`;
}

const matched = (size: number, patterns: string) =>
  [`{"properties":{"${run(size / 2, 'a')}!":{}}}`, `{"patternProperties":{${patterns}}}`] as const;

export const JSON_SCHEMA: Record<string, Shape> = {
  'open brackets': (size) => run(size, '{"not":'),
  'empty subschemas': (size) => `{"allOf":[${run(size, '{},')}{}]}`,
  'many properties': (size) => versions('string', 'object', (type) => properties(size, `{"type":"${type}"}`)),
  'many objects': (size) => properties(size, '{"required":[]}'),
  'every type, twice': (size) =>
    properties(size, '{"type":["object","object","array","array","string","string","number"]}'),
  'a large enum': (size) => versions(0, 1, (shift) => `{"enum":[${fill(size, (_, n) => `${2 * n + shift}`)}]}`),
  'long numbers and exponents': (size) =>
    versions('7e999999999', '3e-999999999', (end) => properties(size, `{"multipleOf":${'9'.repeat(980)}${end}}`)),
  'doubled objects': () => doubled('{"required":[]}'),
  'a long pattern key, doubled': (size) => doubled(`{"patternProperties":{"${run(size, 'a')}":{}}}`),
  'long dependency lists, doubled': (size) => doubled(`{"dependencies":{"a":[${fill(size, (name) => `"${name}"`)}]}}`),
  'many dependencies, doubled': (size) => doubled(`{"dependencies":{${members(size, '[]')}}}`),
  'a long pattern, doubled': (size) => doubled(`{"pattern":"${run(size, '.')}"}`),
  'a long keyword, inlined': (size) => inlined(`{"${run(size, 'k')}":0}`),
  'many definitions, inlined': (size) => inlined(`{"$defs":{${members(size, 'true')}}}`),
  'long counts, inlined': () => inlined(`{"minLength":${'9'.repeat(999)},"maxLength":${'9'.repeat(999)}}`),
  'a long pattern': (size) => `{"pattern":"${run(size, 'a')}"}`,
  'a long quotation in a pattern': (size) => `{"pattern":"\\\\Q${run(size, '.')}"}`,
  'a backtracking pattern': (size) => matched(size, '"^(a+)+$":{}'),
  'a pattern that repeats much': (size) => matched(size, `"(${run(980, '.')}){1000}":{}`),
  'patterns that fold every letter': (size) =>
    matched(
      0,
      fill(size, (name) => `"(?i)${name}${run(900, '[B-\u{1E942}]')}":{}`),
    ),
  'many names against many patterns': (size) => [
    properties(size, '{}'),
    `{"patternProperties":{${fill(size, (name) => `"^x${name}":{}`)}}}`,
  ],
  'a chain of references': (size) =>
    `{"$ref":"#/$defs/1","$defs":{"0":{},${fill(size, (_, n) => `"${n}":{"$ref":"#/$defs/${n - 1}"}`)}},${MODERN}}`,
  'members that are the whole': (size) =>
    versions('oneOf', 'allOf', (operator) => `{"${operator}":[${fill(size, () => '{"$ref":"#"}')}]}`),
  'members that all changed': (size) =>
    versions('min', 'max', (bound) => `{"oneOf":[${fill(size, (_, n) => `{"${bound}Length":${n}}`)}]}`),
  'unions within unions': () =>
    versions('string', 'null', (type) => nest(100, '{"anyOf":[{"allOf":[{}]},', `{"type":"${type}"}`, ',false]}')),
  'a long list of types, used by many': (size) => [
    properties(size, '{"anyOf":[{"type":"null"}]}'),
    `{"properties":{${members(size / 2, '{"$ref":"#/u"}')}},"u":{"anyOf":[{"type":[${run(size / 2, '"null",')}"null"]}]}}`,
  ],
  'many IDs under a long base': (size) =>
    `{${MODERN},"$id":"http://a/${run(990, 'b')}/","allOf":[${fill(size, (name) => `{"$id":"${name}"}`)}]}`,
  'many properties under a long name': (size) => `{"properties":{"${run(4000, 'n')}":${properties(size, '{}')}}}`,
  'many tags under a long name': (size) =>
    `{"properties":{"${run(4000, 'n')}":${properties(size, '{"confluent:tags":["t"]}')}}}`,
};
