import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { JsonNumber, MAX_NUMBER_DIGITS, printJson, readJson, sortKeys } from '../../functions/formats/exact-json.ts';
import { InvalidSchemaError, MAX_NESTING } from '../../functions/formats/format.ts';
import { seeded } from '../support/seeds.ts';

const reprint = (text, dialect = {}) => printJson(readJson(text, dialect));
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

describe('readJson', () => {
  it('keeps the order of keys and the spelling of numbers', () => {
    const text = '{"b":1.50,"10":-0,"__proto__":[1E+3,12345678901234567890123],"2":[null,true,false,{}]}';
    expect(reprint(text)).toBe(text);
  });

  it('gives a repeated key its first position and its last value', () => {
    expect(reprint('{"a":1,"b":2,"a":3}')).toBe('{"a":3,"b":2}');
  });

  it('ignores a leading byte order mark', () => {
    expect(reprint('\uFEFF [ 1 ]\r\n')).toBe('[1]');
  });

  it.each([
    ['', 'line 1, column 1: expected a value but found the end of the text'],
    ['{\r\n  "a": 1,\n}', "line 3, column 1: expected a key in double quotes but found '}'"],
    ['[1,]', "column 4: expected a value but found ']'"],
    ['[1 2]', "column 4: expected ',' or ']' but found '2'"],
    ['{"a" 1}', "column 6: expected ':'"],
    ["'a'", 'expected a value'],
    ['+1', 'expected a value'],
    ['.5', 'expected a value'],
    ['[01]', 'leading zero'],
    ['1.', 'number is incomplete'],
    ['"a', 'string is not closed'],
    ['"\\x"', 'unknown escape'],
    ['"\\u12"', 'four hex digits'],
    ['"\t"', 'control character'],
    ['NaN', "found 'NaN'"],
    ['/**/1', 'found a comment'],
    ['1 2', 'expected the end of the text'],
  ])('refuses %j and says why', (text, message) => {
    expect(() => readJson(text)).toThrow(message);
  });

  it('allows comments before and inside the value, but not after it', () => {
    expect(reprint('// a\n[/* b */1]', { comments: true })).toBe('[1]');
    expect(() => readJson('1 // a', { comments: true })).toThrow('found a comment');
    expect(() => readJson('[1 /* a', { comments: true })).toThrow('never closed');
    expect(() => readJson('[1 / ]', { comments: true })).toThrow("found '/'");
  });

  it('drops trailing content without reading it', () => {
    expect(reprint('{} "unclosed', { trailingContent: true })).toBe('{}');
  });

  it('reads bare non-finite numbers as strings', () => {
    expect(readJson('[NaN,Infinity,-Infinity]', { nonFiniteNumbers: true })).toEqual(['NaN', 'Infinity', '-Infinity']);
    for (const text of ['- Infinity', '-Infinitys', '-NaN']) {
      expect(() => readJson(text, { nonFiniteNumbers: true })).toThrow('expected a value');
    }
  });

  it('limits nesting', () => {
    expect(reprint(nested(MAX_NESTING))).toBe(nested(MAX_NESTING));
    expect(() => readJson(nested(MAX_NESTING + 1))).toThrow(`limit of ${MAX_NESTING} levels`);
    expect(() => readJson(nested(3), { maxDepth: 2 })).toThrow('limit of 2 levels');
  });

  it('limits the digits of a number', () => {
    const longest = `-${'9'.repeat(MAX_NUMBER_DIGITS)}`;
    expect(readJson(longest)).toEqual(new JsonNumber(longest));
    expect(() => readJson(`${longest}9`)).toThrow(`limit of ${MAX_NUMBER_DIGITS} digits`);
  });

  it('accepts exactly what JSON.parse accepts, with the same meaning', () => {
    const edited = fc
      .tuple(fc.json(), fc.nat(), fc.constantFrom('', ...'{}[],:"\\-0.e/ \n'.split('')))
      .map(([text, at, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + 1));
    const outcome = (read, refusal) => {
      try {
        return read();
      } catch (error) {
        if (error instanceof refusal) return Symbol.for('refused');
        throw error;
      }
    };
    const agrees = (text) => {
      const expected = outcome(() => JSON.parse(text), SyntaxError);
      expect(outcome(() => JSON.parse(reprint(text)), InvalidSchemaError)).toEqual(expected);
    };
    fc.assert(fc.property(fc.oneof(fc.json({ stringUnit: 'binary' }), edited), agrees), seeded(1000));
  });
});

describe('printJson', () => {
  it('escapes only quotes, backslashes and control characters', () => {
    expect(printJson('"\\\b\t\n\f\r\u001f/\u007f\u2028\ud800')).toBe(
      '"\\"\\\\\\b\\t\\n\\f\\r\\u001F/\u007f\u2028\ud800"',
    );
  });

  it('lets the caller spell numbers', () => {
    expect(printJson(readJson('{"a":[1,2.0]}'), (number) => (number.isInteger ? '0' : '0.5'))).toBe('{"a":[0,0.5]}');
  });
});

describe('sortKeys', () => {
  it('sorts keys at any depth by UTF-16 code unit, and leaves arrays in order', () => {
    const sorted = sortKeys(readJson('{"b":[2,{"y":0,"x":0}],"a":0,"B":0,"2":0,"10":0}'));
    expect(printJson(sorted)).toBe('{"10":0,"2":0,"B":0,"a":0,"b":[2,{"x":0,"y":0}]}');
  });
});
