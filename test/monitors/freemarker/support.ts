import {
  formatTimestamp,
  parseTemplate,
  renderTemplate,
  type RenderOptions,
  type TemplateModel,
} from '../../../functions/monitors/freemarker/index.ts';
import recorded from '../../conformance/alerts/freemarker.json' with { type: 'json' };

export const MODEL = { ...recorded.model, triggerTimestamp: formatTimestamp(recorded.model.triggerTimestamp) };

export const render = (text: string, model: TemplateModel = MODEL, options?: RenderOptions) =>
  renderTemplate(parseTemplate(text), model, options);
