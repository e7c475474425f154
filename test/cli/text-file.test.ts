import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText, readTextFile } from '../../cli/text-file.ts';
import { seeded } from '../support/seeds.ts';
import { scratchFolder } from '../support/weir.ts';

const ENCODERS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(text, 'utf16le'),
  (text: string) => Buffer.from(text, 'utf16le').swap16(),
];

describe('a text file', () => {
  it('reads the same in every encoding, with or without a mark, and with any line ending', () => {
    const line = fc.string({ unit: 'grapheme' }).map((text) => `"doc": "${text.replace(/[\r\n]/g, '')}"`);
    const lines = fc.array(line, { minLength: 1 });
    const saved = [
      fc.constantFrom(...ENCODERS),
      fc.constantFrom('', '\uFEFF'),
      fc.constantFrom('\n', '\r\n', '\r'),
    ] as const;
    fc.assert(
      fc.property(lines, ...saved, (all, encode, mark, ending) => {
        expect(decodeText(encode(mark + all.join(ending)))).toBe(all.join('\n'));
      }),
      seeded(300),
    );
  });

  it.each([
    ['a code page', Buffer.from('é\r\nok\r\n').toString('latin1') + 'caf\xe9 au lait\nend', 'line 3 is not UTF-8'],
    ['a cut character', 'ok\n\xe2\x82', 'line 2 is not UTF-8'],
    ['a lone surrogate', '\xff\xfea\0\n\0\0\xd8a\0', 'line 2 is not UTF-16LE'],
    ['UTF-32', '\xff\xfe\0\0a\0\0\0', 'line 1 has a NUL byte'],
    ['a stray NUL', `${'text '.repeat(9)}\n\0`, 'line 2 has a NUL byte'],
  ])('is refused, with the line, for %s', (_, bytes, message) => {
    expect(() => decodeText(Buffer.from(bytes, 'latin1'))).toThrow(message);
  });

  it('is refused when it is too large, or a folder', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a'), '12345');

    expect(await readTextFile(join(folder, 'a'), 5)).toBe('12345');
    await expect(readTextFile(join(folder, 'a'), 4)).rejects.toThrow('larger than the limit of 4 bytes');
    await expect(readTextFile(folder)).rejects.toThrow('this is a folder');
  });
});
