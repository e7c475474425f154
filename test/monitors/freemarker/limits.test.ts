import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILTINS } from '../../../functions/monitors/freemarker/builtins/index.ts';
import { TemplateError } from '../../../functions/monitors/freemarker/index.ts';
import recorded from '../../conformance/alerts/freemarker.json' with { type: 'json' };
import language from './language.json' with { type: 'json' };
import { render } from './support.ts';

const forever = (body) => `<#list 1.. as i>${body}</#list>`;

test.each([
  ['a long template', 'x'.repeat(50_001), /at most 50000 characters/],
  ['nested brackets', `\${${'('.repeat(10_000)}`, /nests more than 100/],
  ['nested directives', '<#if true>'.repeat(4000), /nests more than 100/],
  ['nested negations', `\${${'!'.repeat(10_000)}true}`, /nests more than 100/],
  ['nested escapes', '<#escape x as x>'.repeat(6), /nests more than 5/],
  ['a long chain', `\${1${'+1'.repeat(20_000)}}`, /more than 400 levels/],
  ['a recursive macro', '<#macro m><@m/></#macro><@m/>', /more than 400 levels/],
  ['a recursive function', '<#function f x><#return [x]?map(y -> f(y))></#function>${f(1)}', /more than 400 levels/],
  ['an endless loop', forever(''), /steps/],
  ['an endless loop inside attempt', `<#attempt>${forever('')}<#recover></#attempt>`, /steps/],
  ['endless output', forever('0123456789'), /more than 200000 characters/],
  ['a doubling string', `<#assign s = "x">${forever('<#assign s += s>')}`, /more than 200000 characters/],
  ['a doubling sequence', `<#assign s = [1]>${forever('<#assign s += s>')}`, /steps/],
  ['a squaring number', `<#assign n = 9>${forever('<#assign n *= n>')}`, /more than 400 digits/],
  ['a huge exponent', '${"1e999999999"?number}', /more than 400 digits/],
  ['wide padding', '${"x"?left_pad(2000000000)}', /more than 200000 characters/],
  ['a huge range', '${(1..2000000000)?join("")}', /steps/],
  ['a huge chunk', '${[1]?chunk(2000000000, 0)?size}', /steps/],
  ['a multiplying replacement', '<#assign s = ""?left_pad(30000)>${s?replace(" ", s)}', /more than 200000 characters/],
  ['a long pattern', '${1?string(""?left_pad(501, "0"))}', /more than 500 characters/],
  ['a long key', '${{""?left_pad(1001): 1}?size}', /more than 1000 characters/],
  ['a quadratic search', '${""?left_pad(50000, "a")?replace("a*b|a", "", "r")}', /steps/],
])('%s meets a limit', (_, template, message) => {
  expect(() => render(template)).toThrow(TemplateError);
  expect(() => render(template)).toThrow(message);
});

test('data that contains itself meets a limit', () => {
  const loop = new Map();
  expect(() => render('${loop?size}', { loop: loop.set('loop', loop) })).toThrow(/more than 32 levels/);
});

test('a pattern that backtracks elsewhere is answered', () => {
  expect(render('${text?matches("(a+)+")?c}', { text: `${'a'.repeat(10_000)}!` })).toBe('false');
});

test('a report of a thousand events is within the limits', () => {
  const events = Array.from({ length: 1000 }, (_, index) => ({
    host: `web-${index}.example.com`,
    value: index * 1.5,
    at: new Date(0),
  }));
  const row = '${e?counter}. ${e.host?keep_before(".")?upper_case} ${e.value?string("0.0")} ${e.at?iso("Asia/Tokyo")}';
  const lines = render(`<#list events as e>${row}\n</#list>`, { events }).split('\n');
  expect(lines[999]).toBe('1,000. WEB-999 1498.5 1970-01-01T09:00:00+09:00');
});

/** What becomes of many templates. Any error but a TemplateError fails the test. */
function outcomesOf(templates, seed, numRuns) {
  const outcomes = new Set();
  const property = fc.property(templates, (template: string) => {
    try {
      render(template);
      outcomes.add('rendered');
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, { seed, numRuns });
  return [...outcomes].sort();
}

test('spliced templates are rendered or refused cleanly', () => {
  const sample = fc.constantFrom(...[...recorded.cases, ...language.cases].map(({ template }) => template));
  const spliced = fc.tuple(sample, sample, fc.nat(), fc.nat(), fc.nat(6)).map(([host, donor, at, from, length]) => {
    const [cut, start] = [at % (host.length + 1), from % (donor.length + 1)];
    return host.slice(0, cut) + donor.slice(start, start + length) + host.slice(cut + (at % 3));
  });
  expect(outcomesOf(spliced, 1, 3000)).toEqual(['refused', 'rendered']);
});

test('every built-in takes awkward values, or refuses them cleanly', () => {
  const value = fc.constantFrom(
    ...String.raw`"" "a" "r" "(" "\\" "$1" "0.0E0" "yyyy" "iso" "UTF-8" "\xD800" "99999999999999" scope triggerTimestamp`.split(
      ' ',
    ),
    ...'0 (-1) 2.5 99999999999999999999 "NaN"?number "INF"?number true .now .now?date'.split(' '),
    ...'[] [1,"a"] [{"a":1}] (1..) (3..1) tag (nope!) scope?matches("(s)")'.split(' '),
  );
  const use = fc
    .constantFrom(...BUILTINS)
    .chain(([name, { arity }]) =>
      fc
        .tuple(value, fc.array(value, { minLength: arity[0], maxLength: Math.min(arity[1], 3) }))
        .map(([target, args]) => `\${${target}?${name}${args.length > 0 ? `(${args.join()})` : ''}}`),
    );
  expect(outcomesOf(use, 2, 6000)).toEqual(['refused', 'rendered']);
});

test('any number or date format is used or refused cleanly', () => {
  const format = fc.string({ unit: fc.constantFrom(..."0#,.;E%'¤ yMdHhzXSa".split('')), maxLength: 8 });
  const use = fc.constantFrom('triggerValue?string', '.now?string', '"12 99999999999 PM"?datetime');
  expect(
    outcomesOf(
      fc.tuple(use, format).map(([call, text]) => `\${${call}("${text}")}`),
      3,
      2000,
    ),
  ).toEqual(['refused', 'rendered']);
});

test('a timestamp survives being written and read', () => {
  const zones = fc.constantFrom('UTC', 'America/New_York', 'Asia/Kathmandu', 'Australia/Lord_Howe');
  const template =
    '<#assign f = "yyyy-MM-dd hh:mm:ss.SSS a XXX">${d?string(f)?datetime(f)?long?c} ${d?string.iso?datetime.iso?long?c}';
  const property = fc.property(fc.integer({ min: 0, max: 4e12 }), zones, (time, timeZone) => {
    expect(render(template, { d: new Date(time) }, { timeZone })).toBe(`${time} ${time}`);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});
