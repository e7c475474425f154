import { describe, expect, it } from 'vitest';
import { InvalidSchemaError, MAX_NESTING } from '../../../functions/formats/format.ts';
import { protobuf } from '../../../functions/formats/protobuf/index.ts';
import { MAX_FULL_NAME_LENGTH } from '../../../functions/formats/protobuf/limits.ts';
import { normalized, parse, proto3, serialized, stored, times } from './helpers.ts';

const nest = (depth: number, innermost = '') => `${'message M { '.repeat(depth)}${innermost}${'}'.repeat(depth)}`;
const longPackage = `syntax = "proto3"; package ${'p'.repeat(MAX_FULL_NAME_LENGTH - 10)};`;

describe('limits', () => {
  it('allow every operation at the deepest nesting', () => {
    const text = proto3(nest(MAX_NESTING, 'M a = 1 [deprecated = true];'));
    const [previous, next] = [parse(text), parse(text.replace('M a', 'bool a'))];
    expect(stored(serialized(text))).toBe(previous.text);
    expect(normalized(text)).toContain(`.p${'.M'.repeat(MAX_NESTING)} a = 1`);
    expect(protobuf.findIncompatibilities(previous, next, { direction: 'backward', policy: 'STRICT' })).toHaveLength(1);
    expect(protobuf.describeChanges(previous, next)).toHaveLength(1);
  });

  it.each([
    ['messages', nest(MAX_NESTING + 1), /nested more than 500/],
    ['option values', `option a = ${'{a:['.repeat(100_000)}`, /nested more than 500/],
    ['option paths', `option (a)${'.b'.repeat(MAX_NESTING + 1)} = 1;`, /nested more than 500/],
    ['maps', `message A { ${'map<bool,'.repeat(100_000)}`, /nested more than 500/],
    ['keys that become lists', `option a = ${'{a:1 a:'.repeat(300)}1${'}'.repeat(300)};`, /once it is formatted/],
  ])('refuse too much of %s', (_, body, message) => {
    const attempt = () => parse(proto3(body));
    expect(attempt).toThrow(InvalidSchemaError);
    expect(attempt).toThrow(message);
  });

  it('refuse a long package that many names would repeat', () => {
    expect(() => parse(longPackage + times(5000, (i) => `message M${i} {}`))).toThrow(/too many characters in all/);
    expect(() => normalized(`${longPackage} message M { ${'M a = 1;'.repeat(5000)} }`)).toThrow(/once it is formatted/);
  });

  it('cut a long report short, but keep every error type and count the other changes', () => {
    const name = 'M'.repeat(5000);
    const version = (type: string, rest: string) =>
      parse(proto3(`message A { message ${name} { ${times(500, (i) => `${type} f${i} = ${i + 1};`)} } } ${rest}`));
    const [previous, next] = [version('bool', 'message B {}'), version('float', '')];

    const findings = protobuf.findIncompatibilities(previous, next, { direction: 'backward', policy: 'STRICT' });
    expect(findings.length).toBeLessThan(500);
    expect(findings.at(-1)).toMatchObject({ errorType: 'MESSAGE_REMOVED' });
    const changes = protobuf.describeChanges(previous, next);
    expect(changes.at(-1)).toBe(`and ${501 - (changes.length - 1)} more`);
  });
});
