import { findTimeZone } from '../../platform/time-zone.ts';
import { Fault, LimitExceeded, quote, TemplateRenderError } from './errors.ts';
import { formatDate } from './format/dates.ts';
import { defaultSettings, type Settings } from './format/settings.ts';
import { Context } from './runtime/context.ts';
import { execute } from './runtime/execute.ts';
import { RenderedName, type TemplateModel } from './runtime/model.ts';
import { Moment, type LetterCase } from './runtime/values.ts';
import type { Template } from './syntax/ast.ts';

export interface RenderOptions {
  /** The zone in which dates are read and written. The default is UTC. */
  readonly timeZone?: string | undefined;
  /** What `.now` gives, in epoch milliseconds. The default is the system's time. */
  readonly now?: number | undefined;
}

/**
 * Renders a template. It changes neither the template nor the model, and never reads the model's text as a template.
 *
 * @throws TemplateRenderError for a missing or unsuitable value, or when a limit is reached.
 */
export function renderTemplate(template: Template, model: TemplateModel, options: RenderOptions = {}): string {
  return render(template, model, options);
}

/**
 * Renders the name of an alert, trigger or notification, for use in the model of other templates. As in Argus,
 * `?upper_case` then turns the name `disk-${scope}` into `DISK-shop.prod`, leaving the data in it alone.
 *
 * @throws TemplateRenderError as `renderTemplate` does.
 */
export function renderName(template: Template, model: TemplateModel, options: RenderOptions = {}): RenderedName {
  const as = (textCase?: LetterCase): string => render(template, model, options, textCase);
  return new RenderedName(as(), { upper: as('upper'), lower: as('lower') });
}

function render(template: Template, model: TemplateModel, options: RenderOptions, textCase?: LetterCase): string {
  const context = new Context(model, settingsIn(options.timeZone), options.now ?? Date.now(), execute);
  context.textCase = textCase;
  for (const macro of template.macros) context.assign('assign', macro.name, macro);
  try {
    return context.capture(() => execute(template.body, context)).text;
  } catch (error) {
    if (!(error instanceof Fault || error instanceof LimitExceeded)) throw error;
    throw new TemplateRenderError(error.message, template.source, context.offset);
  }
}

/** A time as `triggerTimestamp` holds it, and as `?datetime` reads it in the same zone: `Mar 6, 2026 9:05:07 PM`. */
export function formatTimestamp(time: number, timeZone?: string): string {
  return formatDate(new Moment(time, 'datetime'), 'medium', settingsIn(timeZone));
}

function settingsIn(timeZone = 'UTC'): Settings {
  const zone = findTimeZone(timeZone);
  if (!zone) throw new RangeError(`Unknown time zone ${quote(timeZone)}`);
  return defaultSettings(zone);
}
