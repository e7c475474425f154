import { expect, test } from 'vitest';
import { TemplateError } from '../../../functions/monitors/freemarker/index.ts';
import recorded from '../../conformance/alerts/freemarker.json' with { type: 'json' };
import language from './language.json' with { type: 'json' };
import { render } from './support.ts';

test.each(recorded.cases.filter((entry) => !entry.error))('renders $name', ({ template, output }) => {
  expect(render(template)).toBe(output);
});

test.each(recorded.cases.filter((entry) => entry.error))('refuses $name', ({ template }) => {
  expect(() => render(template)).toThrow(TemplateError);
});

test.each(language.cases.filter((entry) => !entry.error))('renders $template', ({ template, output }) => {
  expect(render(template)).toBe(output);
});

test.each(language.cases.filter((entry) => entry.error))('refuses $template', ({ template }) => {
  expect(() => render(template)).toThrow(TemplateError);
});
