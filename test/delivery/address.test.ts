import { describe, expect, it } from 'vitest';
import { toAsciiAddress } from '../../functions/delivery/address.ts';

describe('a mail address', () => {
  it.each([
    ['a@b.co', 'a@b.co'],
    ["O'Neil+tag=1@Mail.Example.MUSEUM", "O'Neil+tag=1@mail.example.museum"],
    ['first.last@пример.рф', 'first.last@xn--e1afmkfd.xn--p1ai'],
    [`${'a'.repeat(64)}@1.example`, `${'a'.repeat(64)}@1.example`],
  ])('%s is sent to as %s', (given, ascii) => {
    expect(toAsciiAddress(given)).toBe(ascii);
  });

  it.each([
    '',
    'a',
    '@b.co',
    'a@',
    'a@b',
    'a@b@c.co',
    'a..b@c.co',
    '.a@b.co',
    'a@b..co',
    'a@-b.co',
    'a@b.co.',
    'a b@c.co',
    'é@b.co',
    'a@b.co\n',
    'a@b\t.co',
    'a@%62.co',
    'a@b.co/x',
    'a@10.0.0.1',
    'A <a@b.co>',
    `${'a'.repeat(65)}@b.co`,
    `a@${'b.'.repeat(130)}co`,
  ])('%j is refused', (given) => {
    expect(toAsciiAddress(given)).toBeUndefined();
  });
});
