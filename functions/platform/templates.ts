import { Eta } from 'eta/core';
import { lazy } from './lazy.ts';

export type Template = (variables: object) => string;

/** Templates are code, so they come from the bundle alone. Users' text reaches them only as variables. */
function compile(source: string, createEngine: () => Eta): Template {
  const eta = lazy(createEngine);
  const template = lazy(() => eta().compile(source));
  return (variables) => eta().render(template(), variables);
}

/** Escapes every value. The template may wrap itself in the layout with `layout('@layout')`. */
export function htmlTemplate(source: string, layout: string): Template {
  return compile(source, () => {
    const eta = new Eta({ autoTrim: false });
    eta.loadTemplate('@layout', layout);
    return eta;
  });
}

/** Keeps a value from passing for a line of a text template, such as its link to unsubscribe. */
export const oneLine = (value: unknown): string => String(value).replaceAll(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');

export function textTemplate(source: string, escapeFunction: (value: unknown) => string = String): Template {
  return compile(source, () => new Eta({ autoTrim: false, escapeFunction }));
}
