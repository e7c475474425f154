import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TemplateError } from '../../../functions/monitors/freemarker/index.ts';
import { seeded } from '../../support/seeds.ts';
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

test('a timestamp survives being written and read', () => {
  const zones = fc.constantFrom('UTC', 'America/New_York', 'Asia/Kathmandu', 'Australia/Lord_Howe');
  const template =
    '<#assign f = "yyyy-MM-dd hh:mm:ss.SSS a XXX">${d?string(f)?datetime(f)?long?c} ${d?string.iso?datetime.iso?long?c}';
  const property = fc.property(fc.integer({ min: 0, max: 4e12 }), zones, (time, timeZone) => {
    expect(render(template, { d: new Date(time) }, { timeZone })).toBe(`${time} ${time}`);
  });
  fc.assert(property, seeded(200));
});
