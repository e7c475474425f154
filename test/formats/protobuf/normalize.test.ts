import { describe, expect, it } from 'vitest';
import { normalized, oneLine, proto2, proto3 } from './helpers.ts';

const DECLARATIONS = 'extend google.protobuf.FileOptions { optional int32 one = 5000; repeated int32 many = 5001; }';

function normalOptions(options: string) {
  return oneLine(normalized(proto2(options + DECLARATIONS))).replace(/^package p; | extend .*/g, '');
}

describe('normalize', () => {
  it.each([
    ['1.0', '1'],
    ['1e3', '1000'],
    ['3.14159', '3.142'],
    ['1e-7', '0'],
    ['0x1F', '31'],
    ['-017', '-15'],
    ['-0.0', '-0'],
    ['0.0625', '0.062'],
    ['0.0005', '0.001'],
    ['123456.7', '123456.703'],
    ['18446744073709551615', '18446744073709551615'],
    ['1e999', '1e999'],
    ['-inf', '-inf'],
  ])('writes the option number %s as %s', (written, normal) => {
    expect(normalOptions(`option (x) = ${written};`)).toBe(`option (x) = ${normal};`);
  });

  it.each([
    ['double', '1e-7', '0.0000001'],
    ['double', '3.14159265', '3.14159265'],
    ['float', '0.50', '0.5'],
    ['double', '1e+3', '1000'],
    ['bytes', '"0x10"', '0x10'],
    ['string', '"1.0"', '"1.0"'],
  ])('keeps the value of the %s default %s', (type, written, normal) => {
    expect(normalized(`message A { optional ${type} a = 1 [default = ${written}]; }`)).toContain(`= ${normal}]`);
  });

  it.each([
    ['option (one) = 1; option (.p.one) = 2;', 'option (p.one) = 2;'],
    ['option (one).a = 1; option (one) = {a: [1.0, 2], b: 3};', 'option (p.one) = { a: [ 1, 2 ], b: 3 };'],
    ['option (one).a = 1; option (one).a = 1;', 'option (p.one) = { a: 1 };'],
    ['option (one).(x.y).z = 1;', 'option (p.one) = { [x.y]: { z: 1 } };'],
    ['option (many).b = 1; option (many).a = 2;', 'option (p.many) = { b: 1 }; option (p.many) = { a: 2 };'],
    ['option (z).b = 1; option (z).a = 2; option y = 3;', 'option y = 3; option (z).b = 1; option (z).a = 2;'],
    ['option (x) = {b: [2, 1], a: [{d: [], c: [1]}]};', 'option (x) = { a: { c: 1 }, b: [ 2, 1 ] };'],
  ])('turns %s into %s', (written, normal) => {
    expect(normalOptions(written)).toBe(normal);
  });

  it('sorts default and json_name with the other options', () => {
    const text = 'message A { optional int32 a = 1 [lazy = true, json_name = "A", deprecated = true, default = 1]; }';
    expect(oneLine(normalized(text))).toContain('[ default = 1, deprecated = true, json_name = "A", lazy = true ]');
  });

  it('splits and sorts reserved, and sorts constants by number and then name', () => {
    const text = 'enum E { reserved "b", "B"; reserved 20 to max, 9 to 9; b = 1; Z = 1; C = -1; }';
    expect(oneLine(normalized(text))).toBe(
      'enum E { reserved 9; reserved 20 to max; reserved "B"; reserved "b"; C = -1; Z = 1; b = 1; }',
    );
  });

  it('keeps a map_entry message that no map could replace', () => {
    const text = 'message A { repeated E e = 1; message E { option map_entry = true; double key = 1; A value = 2; } }';
    expect(oneLine(normalized(proto3(text)))).toContain('repeated .p.A.E e = 1; message E {');
  });
});
