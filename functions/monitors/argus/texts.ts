/** The five texts of an alert that are templates. */
import { clip } from '../../digests/index.ts';
import { namePatternOf, parseExpression, type Point, type SeriesName } from '../../metrics/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import {
  formatTimestamp,
  parseTemplate,
  renderTemplate,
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

interface Names {
  readonly alertName: string;
  readonly triggerName: string;
  readonly notificationName: string;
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
  const notes = new Map<string, string>();
  let names: Names = { alertName: alert.name, triggerName: trigger.name, notificationName: notification.name };

  const render = (label: string, source: string | null, longest: number): string => {
    notes.delete(label);
    if (!source || !/[$#@]/.test(source)) return source ?? '';
    try {
      const options = { now, timeZone: alert.timeZone };
      return clip(renderTemplate(parseTemplate(source), modelOf(occasion, names), options), longest);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      notes.set(label, `The template of the ${label} could not be rendered: ${error.message}.`);
      return source;
    }
  };

  for (let pass = 0; pass < NAME_PASSES; pass += 1) {
    names = {
      alertName: render('alert name', alert.name, LONGEST_NAME),
      triggerName: render('trigger name', trigger.name, LONGEST_NAME),
      notificationName: render('notification name', notification.name, LONGEST_NAME),
    };
  }
  const customText = render('custom text', notification.customText, LONGEST_TEXT);
  const emailSubject = render('subject', notification.emailSubject, LONGEST_NAME);
  return { ...names, customText, emailSubject, notes: [...notes.values()] };
}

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

function modelOf({ alert, trigger, notification, series, point }: Occasion, names: Names): TemplateModel {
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
