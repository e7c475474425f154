import { describe, expect, test } from 'vitest';
import {
  formatTimestamp,
  parseTemplate,
  renderName,
  renderTemplate,
  TemplateRenderError,
  TemplateSyntaxError,
} from '../../../functions/monitors/freemarker/index.ts';
import { MODEL, render } from './support.ts';

test('conditions choose the lines of a message', () => {
  const template = [
    '<#if trigger.threshold <= 4> low </#if>,',
    '<#if (trigger.secondaryThreshold == 7.1)> exact </#if>,',
    '<#if trigger.inertia == 5 && (trigger.threshold > 5)> both <#elseif  (trigger.threshold > 5)>high <#elseif trigger.inertia == 5> held </#if>,',
    "<#if trigger.name?matches('trigger_name') && triggerValue < 2.0> named </#if>,",
    '<#if triggerValue?round == 2> about 2 </#if>,',
    "<#assign dt = triggerTimestamp?datetime> at ${dt?iso('GMT')},",
    " or ${dt?iso('GMT-02:30')}",
  ].join('\n');
  const trigger = { name: 'trigger_name', threshold: 2, secondaryThreshold: 7.1, inertia: 5 };
  const triggerTimestamp = formatTimestamp(Date.parse('2014-12-11T17:40:00Z'));

  expect(render(template, { trigger, triggerValue: 1.5, triggerTimestamp })).toBe(
    ' low ,\n exact ,\n held ,\n named ,\n about 2 ,\n at 2014-12-11T17:40:00Z,\n or 2014-12-11T15:10:00-02:30',
  );
});

test('a name may hold variables, whose data keeps its case and stays data', () => {
  const name = renderName(parseTemplate('alert-123-${scope}'), { scope: 'argus.Core${1}' });
  expect(name.text).toBe('alert-123-argus.Core${1}');
  expect(render('${name} ${name?upper_case} ${name?lower_case} ${name?cap_first} ${name?length}', { name })).toBe(
    'alert-123-argus.Core${1} ALERT-123-argus.Core${1} alert-123-argus.Core${1} Alert-123-argus.Core${1} 24',
  );
});

test('dates are read and written in the given zone', () => {
  const [now, timeZone] = [Date.parse('2027-07-01T10:00:00Z'), 'Europe/Berlin'];
  const model = { text: formatTimestamp(now, timeZone), date: new Date(now) };
  expect(
    render('${text} | ${text?datetime?iso_utc} | ${date?iso_local} | ${.now?string("HH:mm z")}', model, {
      timeZone,
      now,
    }),
  ).toBe('Jul 1, 2027 12:00:00 PM | 2027-07-01T10:00:00Z | 2027-07-01T12:00:00+02:00 | 12:00 CEST');
});

test('a rendering leaves nothing behind for the next', () => {
  const template = parseTemplate('${n!0} ${1000}<#assign n = 1><#setting number_format="0.0">');
  expect([renderTemplate(template, {}), renderTemplate(template, {})]).toEqual(['0 1,000', '0 1,000']);
});

describe('the model', () => {
  test('may hold arrays, maps and missing values', () => {
    const model = { rows: [{ n: 1 }, new Map([['n', 2]])], none: null, hash: { none: undefined } };
    expect(render('<#list rows as row>${row.n}</#list> ${none!"-"} ${hash?size}', model)).toBe('12 - 0');
  });

  test('may hold any double', () => {
    const model = { numbers: [Number.NaN, -Infinity, 1e21, 5e-324, -0] };
    expect(render('${numbers?join(" ")}', model)).toBe('NaN -∞ 1,000,000,000,000,000,000,000 0 0');
  });

  test('is never read as a template', () => {
    const text = '${1 + 1}<#stop>';
    expect(render('${text} ${"${text}"} <#assign copy>${text}</#assign>${copy}', { text })).toBe(
      `${text} ${text} ${text}`,
    );
  });

  test.each(['__proto__', 'constructor', 'toString', 'length', 'size'])('has %s only as an ordinary name', (name) => {
    expect(render(`\${${name}!"-"} \${tag.${name}!"-"} \${alert.${name}!"-"} \${{}.${name}!"-"}`)).toBe('- - - -');
    expect(render(`\${${name}} \${hash.${name}}`, JSON.parse(`{"${name}": 1, "hash": {"${name}": 2}}`))).toBe('1 2');
    for (const target of ['scope', '[1]', '1', '(1..2)', '.now', 'scope?matches("s")']) {
      expect(() => render(`\${${target}.${name}}`)).toThrow(/Expected a hash/);
    }
  });

  test('has tag keys in any case, and prefers the exact one', () => {
    expect(render('${tag.HOST} ${tag.aB} ${tag.Ab}', { tag: { Host: 'h', aB: '1', Ab: '2' } })).toBe('h 1 2');
  });
});

test.each([
  ['ok\r\n  ${scope?nope}', 2, 11, /Unknown built-in "nope"/],
  ['a\n\n <#if true>x', 3, 2, /<#if> has no <\/#if>/],
  ['<#list [] as x></#if>', 1, 16, /Expected <\/#list>, but found "<\/#if>"/],
  ['\n${"a ${1 +}"}', 2, 3, /Expected an expression/],
  ['${scope?eval}', 1, 9, /not available/],
  ['<#include "other">', 1, 1, /not available/],
  ['<#break>', 1, 1, /belongs inside a loop/],
])('%j is a syntax error at %i:%i', (text, line, column, message) => {
  expect(() => parseTemplate(text)).toThrow(TemplateSyntaxError);
  expect(() => parseTemplate(text)).toThrow(
    expect.objectContaining({ line, column, message: expect.stringMatching(message) }),
  );
});

test.each([
  ['a\n ${1 + tag.zone}', 2, 8, /"tag.zone" is missing/],
  ['<#if scope>x</#if>', 1, 6, /Expected a boolean, but found a string/],
  ['${scope?matches("(?=s)")?c}', 1, 17, /lookahead/],
])('%j is a render error at %i:%i', (text, line, column, message) => {
  const run = () => renderTemplate(parseTemplate(text), MODEL);
  expect(run).toThrow(TemplateRenderError);
  expect(run).toThrow(expect.objectContaining({ line, column, message: expect.stringMatching(message) }));
});
