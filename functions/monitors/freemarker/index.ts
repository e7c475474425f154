/** The FreeMarker that alert texts are written in. `docs/alert-templates.md` describes the language. */

export { TemplateError, TemplateRenderError, TemplateSyntaxError } from './errors.ts';
export { MAX_OUTPUT_LENGTH, MAX_TEMPLATE_LENGTH } from './limits.ts';
export { formatTimestamp, renderName, renderTemplate, type RenderOptions } from './render.ts';
export type { ModelValue, RenderedName, TemplateModel } from './runtime/model.ts';
export type { Template } from './syntax/ast.ts';
export { parseTemplate } from './syntax/template-parser.ts';
