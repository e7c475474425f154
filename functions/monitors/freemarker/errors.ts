/** A fault in a template. The message is fit to show to whoever wrote it. Lines and columns count from 1. */
export abstract class TemplateError extends Error {
  readonly line: number;
  readonly column: number;

  constructor(reason: string, source: string, offset: number) {
    const lines = source.slice(0, offset).split(/\r\n?|\n/);
    const column = (lines.at(-1) ?? '').length + 1;
    super(`${reason} (line ${lines.length}, column ${column})`);
    this.line = lines.length;
    this.column = column;
  }
}

export class TemplateSyntaxError extends TemplateError {
  override readonly name = 'TemplateSyntaxError';
}

export class TemplateRenderError extends TemplateError {
  override readonly name = 'TemplateRenderError';
}

/** Thrown while rendering, by code that does not know its place in the template. `<#attempt>` recovers from it. */
export class Fault extends Error {}

/** The one fault that `(a.b)!` and `(a.b)??` forgive. */
export class MissingValue extends Fault {}

/** A limit was reached. Nothing in a template recovers from it. */
export class LimitExceeded extends Error {}

const MAX_QUOTED_LENGTH = 60;

export function quote(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}
