/** The five texts of an alert that are templates. */
import { namePatternOf, parseExpression, type Point, type SeriesName } from '../../metrics/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import { clip } from '../../platform/text.ts';
import {
  formatTimestamp,
  parseTemplate,
  type RenderedName,
  renderName,
  renderTemplate,
  type Template,
  TemplateError,
  type TemplateModel,
} from '../freemarker/index.ts';
import type { Alert, Criterion, Notification } from './model.ts';

/** A name may quote the second, which quotes the third. */
const NAME_PASSES = 3;
const LONGEST_NAME = 1000;
const LONGEST_TEXT = 20_000;

export interface Occasion {
  readonly alert: Pick<Alert, 'name' | 'expression' | 'cronEntry' | 'enabled' | 'timeZone'>;
  readonly trigger: Criterion & { readonly name: string };
  readonly notification: Pick<
    Notification,
    'name' | 'cooldownPeriod' | 'sractionable' | 'severityLevel' | 'customText' | 'emailSubject'
  >;
  readonly series: SeriesName;
  readonly point: Point;
  readonly now: number;
}

/** It stays a plain string when there is nothing to render. */
type Rendered = RenderedName | string;

interface Names<Name = string> {
  readonly alertName: Name;
  readonly triggerName: Name;
  readonly notificationName: Name;
}

export interface Texts extends Names {
  readonly customText: string;
  readonly emailSubject: string;
  /** One for each text that could not be rendered, and so stands as it was written. */
  readonly notes: readonly string[];
}

export function requireTemplate(field: string, source: string | null): void {
  try {
    parseTemplate(source ?? '');
  } catch (error) {
    if (error instanceof TemplateError) throw new HttpError(400, `${field} is not a valid template: ${error.message}.`);
    throw error;
  }
}

/** Each pass renders what the user wrote, with the last pass's names as data. So data is never read as a template. */
export function renderTexts(occasion: Occasion): Texts {
  const { alert, trigger, notification, now } = occasion;
  const options = { now, timeZone: alert.timeZone };
  const notes = new Map<string, string>();
  let names: Names<Rendered> = {
    alertName: alert.name,
    triggerName: trigger.name,
    notificationName: notification.name,
  };

  function attempt<Result>(label: string, source: string, render: (template: Template) => Result): Result | string {
    notes.delete(label);
    if (!/[$#@]/.test(source)) return source;
    try {
      return render(parseTemplate(source));
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      notes.set(label, `The template of the ${label} could not be rendered: ${error.message}.`);
      return source;
    }
  }
  const asName = (template: Template): Rendered => {
    const name = renderName(template, modelOf(occasion, names), options);
    return name.text.length <= LONGEST_NAME ? name : clip(name.text, LONGEST_NAME);
  };
  const asText = (label: string, source: string | null, longest: number): string =>
    attempt(label, source ?? '', (template) =>
      clip(renderTemplate(template, modelOf(occasion, names), options), longest),
    );

  for (let pass = 0; pass < NAME_PASSES; pass += 1) {
    names = {
      alertName: attempt('alert name', alert.name, asName),
      triggerName: attempt('trigger name', trigger.name, asName),
      notificationName: attempt('notification name', notification.name, asName),
    };
  }
  return {
    alertName: textOf(names.alertName),
    triggerName: textOf(names.triggerName),
    notificationName: textOf(names.notificationName),
    customText: asText('custom text', notification.customText, LONGEST_TEXT),
    emailSubject: asText('subject', notification.emailSubject, LONGEST_NAME),
    notes: [...notes.values()],
  };
}

const textOf = (rendered: Rendered): string => (typeof rendered === 'string' ? rendered : rendered.text);

const UNNAMED_TRIGGER = { name: '', type: 'NO_DATA', threshold: 0, secondaryThreshold: 0, inertia: 0 } as const;
const UNNAMED_NOTIFICATION = {
  name: '',
  cooldownPeriod: 0,
  sractionable: false,
  severityLevel: 5,
  customText: null,
  emailSubject: null,
};

/** With no series to speak of, the expression's first query stands for one, beside the first trigger and notification. */
export function renderNameWithoutData(alert: Alert, now: number): string {
  const [trigger = UNNAMED_TRIGGER] = alert.triggers;
  const [notification = UNNAMED_NOTIFICATION] = alert.notifications;
  const series = namePatternOf(parseExpression(alert.expression));
  return renderTexts({ alert, trigger, notification, series, point: { time: now, value: 0 }, now }).alertName;
}

function modelOf({ alert, trigger, notification, series, point }: Occasion, names: Names<Rendered>): TemplateModel {
  const { type, threshold, secondaryThreshold, inertia } = trigger;
  const { cooldownPeriod, severityLevel, sractionable } = notification;
  const tag = new Map(Object.entries(series.tags));
  return {
    scope: series.scope,
    metric: series.metric,
    tag,
    device: [...tag].find(([key]) => key.toLowerCase() === 'device')?.[1],
    alert: { name: names.alertName, expression: alert.expression, cronEntry: alert.cronEntry, enabled: alert.enabled },
    trigger: { name: names.triggerName, type, threshold, secondaryThreshold, inertia },
    notification: { name: names.notificationName, cooldownPeriod, SRActionable: sractionable, severityLevel },
    triggerValue: point.value,
    triggerTimestamp: formatTimestamp(point.time, alert.timeZone),
  };
}
