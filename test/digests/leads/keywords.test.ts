import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseKeywords } from '../../../functions/digests/leads/keywords.ts';
import { WordIndex } from '../../../functions/digests/leads/word-index.ts';
import { seeded } from '../../support/seeds.ts';

function search(filter: string, documents: string[][]) {
  const index = new WordIndex();
  for (const fields of documents) index.add(fields);
  return index.find(parseKeywords(filter));
}

/** A `|` parts the fields of a text. */
const matches = (filter: string, text: string) => search(filter, [text.split('|')]).length === 1;

describe('keywords', () => {
  it.each([
    ['pay', 'Pay day', 'payment'],
    ['apple pear', 'a pear', 'a plum'],
    ['+apple pear', 'apple', 'pear'],
    ['+apple +pear', 'apple|pear', 'apple'],
    ['apple -pear', 'apple', 'apple|pear'],
    ['"red apple"', 'a RED, apple', 'apple red'],
    ['"red apple"', 'x|red apple', 'red|apple'],
    ['“red apple”', 'red apple', 'apple'],
    ['pay*', 'payments', 'repay'],
    ['+a +(b c)', 'a c', 'a d'],
    ['a -(+b +c)', 'a b', 'a b c'],
    ['+a +(>b <c) ~d', 'a c', 'a d'],
    ['"a b" @2', 'b x a', 'a x y b'],
    ['Payment', 'io.confluent.examples.clients.basicavro.Payment', 'PaymentId'],
    ['orders-value', 'orders-value', 'orders-key value'],
    ['orders-v*', 'orders-value', 'orders-key value'],
    ['user_id', 'USER_ID', 'user id'],
    ['the', 'the', 'then'],
    ['constructor', 'constructor', '__proto__'],
    ['ПЛАТЁЖ', 'новый платёж', 'платёжка'],
    ['STRASSE', 'Straße', 'Strasser'],
    ['ΟΔΟΣ*', 'οδοστρωμα', 'οδο'],
    ['istanbul', 'İSTANBUL', 'stanbul'],
    ['café', 'CAFE\u0301', 'cafe'],
    ['ｐａｙ', 'pay', 'p a y'],
    ['支付', '新的支付模式', '支持付款'],
    ['Payment', '新Payment型', '新型'],
    ['भुगतान', 'नया भुगतान', 'भगतन'],
    ['دفع', 'نظام دفع', 'دفعة'],
    ['a & b', 'b', '&'],
  ])('%s finds "%s" and not "%s"', (filter, hit, miss) => {
    expect([matches(filter, hit), matches(filter, miss)]).toEqual([true, false]);
  });

  it('matches everything when empty, and nothing when it only forbids', () => {
    expect([matches(' ', 'a'), matches('-b', 'a')]).toEqual([true, false]);
  });

  it.each([
    ['a (b', 'never closed, at character 3'],
    ['a) b', 'with no (, at character 2'],
    ['a "b', 'quote that is never closed, at character 3'],
    ['a +', 'a + with no word'],
    ['a - b', 'a - with no word'],
    ['+-a', 'two operators'],
    ['*', '* that does not end a word'],
    ['a*b', '* that does not end a word, at character 2'],
    ['()', 'no word in them'],
    ['""', 'no word in them'],
    ['?!', 'no word to search for'],
  ])('refuses %s', (filter, reason) => {
    expect(() => parseKeywords(filter)).toThrow(reason);
  });

  it('agrees with a plain reading of each document', () => {
    type Term = { text: string; holds: (fields: string[]) => boolean };
    const word = fc.constantFrom('a', 'ab', 'abc', 'b', 'ba', 'c');
    const containing = (text: string, part: string): Term => ({
      text,
      holds: (fields) => fields.some((field) => ` ${field} `.includes(part)),
    });
    const groupOf = (terms: [string, Term][]): Term => ({
      text: `(${terms.map(([sign, { text }]) => sign + text).join(' ')})`,
      holds(fields) {
        const verdicts = (wanted: string) => terms.filter(([sign]) => sign === wanted).map(([, t]) => t.holds(fields));
        if (verdicts('-').includes(true)) return false;
        return verdicts('+').length > 0 ? !verdicts('+').includes(false) : verdicts('').includes(true);
      },
    });
    const { term } = fc.letrec<{ term: Term }>((tie) => ({
      term: fc.oneof(
        { maxDepth: 3 },
        word.map((w) => containing(w.toUpperCase(), ` ${w} `)),
        word.map((w) => containing(`${w}*`, ` ${w}`)),
        fc.tuple(word, word).map(([v, w]) => containing(`"${v} ${w}"`, ` ${v} ${w} `)),
        fc.array(fc.tuple(fc.constantFrom('', '+', '-'), tie('term')), { minLength: 1, maxLength: 4 }).map(groupOf),
      ),
    }));
    const field = fc.array(word, { maxLength: 4 }).map((words) => words.join(' '));

    const property = fc.property(term, fc.array(fc.array(field, { maxLength: 2 })), ({ text, holds }, documents) => {
      expect(search(text, documents)).toEqual(documents.flatMap((fields, i) => (holds(fields) ? [i] : [])));
    });
    fc.assert(property, seeded(1000));
  });
});
