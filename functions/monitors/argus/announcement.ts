/** What an event of a metric alert says, and the lead and annotations that it leaves. */
import type { Severity } from '../../delivery/index.ts';
import type { NewLead } from '../../digests/index.ts';
import { type Annotation, identityOf, parseAnnotationTarget } from '../../metrics/index.ts';
import { describeCondition, isEnding, isRange, type NoticeKind } from '../engine/condition.ts';
import { type Bulletin, type Section, STATUS_WORDS } from '../messages/bulletin.ts';
import { callbackTime, linksTo, type Pages, showDuration, showTime } from '../messages/wording.ts';
import { digestOf } from '../store/hashes.ts';
import type { Alert, Criterion, Notification, Trigger } from './model.ts';
import { type Occasion, renderNameWithoutData, type Texts } from './texts.ts';

const SEVERITIES: readonly Severity[] = ['critical', 'error', 'warning'];

export interface Context {
  readonly alert: Alert;
  /** The alert's expression with absolute times. */
  readonly evaluated: string;
  readonly pages: Pages;
  readonly now: number;
}

export interface Announcement extends Context, Omit<Occasion, 'alert'> {
  readonly kind: NoticeKind;
  readonly episodeKey: string;
  readonly trigger: Trigger;
  readonly notification: Notification;
  readonly texts: Texts;
}

export function describeCriterion({ type, inertia, ...thresholds }: Criterion): string {
  const condition = type === 'NO_DATA' ? 'no data' : describeCondition({ type, ...thresholds });
  return inertia > 0 ? `${condition} for ${showDuration(inertia)}` : condition;
}

const trackingIdOf = ({ alert, now }: Context): string => `${alert.id}_${now}`;
const showsValue = ({ kind, trigger }: Announcement): boolean => kind === 'fired' && trigger.type !== 'NO_DATA';

function linksOf({ alert, evaluated, pages }: Context): Bulletin['links'] {
  return linksTo({
    'Chart of this moment': pages.chart(evaluated),
    'Live chart': pages.chart(alert.expression),
    'The alert': pages.alert(alert.id),
  });
}

export function bulletinOf(announcement: Announcement, changes: readonly Section[]): Bulletin {
  const { kind, notification, series, texts, episodeKey } = announcement;
  const { body, notes } = callbackOf(announcement);
  const incident = `weir-${episodeKey}`;
  return {
    kind,
    title: texts.alertName,
    subject: subjectOf(announcement),
    text: { fired: texts.customText, recovered: '', vanished: VANISHED_TEXT, closed: CLOSED_TEXT }[kind],
    facts: factsOf(announcement),
    sections: [...changes, ...(notes.length > 0 ? [{ heading: 'Notes', lines: notes }] : [])],
    links: linksOf(announcement),
    severity: SEVERITIES[notification.severityLevel - 1] ?? 'info',
    thread: incident,
    source: identityOf(series),
    // Nobody knows how a vanished series is, so its incident is updated and stays open.
    incident: isEnding(kind) ? undefined : incident,
    resolved: isEnding(kind) ? [incident] : [],
    callback: { ...body, changes: changes[0]?.lines, notes: notes.length > 0 ? notes : undefined },
  };
}

const VANISHED_TEXT = 'The series vanished while it was firing. There is no data to say how it is now.';
const CLOSED_TEXT = 'The alert was changed, disabled or deleted, and no longer watches this. The problem may remain.';

/** An incident that was opened is always closed. */
export function wantsEndings({ enableClearNotification, destination }: Notification): boolean {
  return enableClearNotification || destination.channel === 'pagerduty';
}

function subjectOf({ kind, alert, texts }: Announcement): string {
  const prefix = `[${STATUS_WORDS[kind]}]`;
  if (texts.emailSubject.trim()) return kind === 'fired' ? texts.emailSubject : `${prefix} ${texts.emailSubject}`;
  const names = [
    texts.alertName,
    ...(alert.notifications.length > 1 ? [texts.notificationName] : []),
    ...(alert.triggers.length > 1 ? [texts.triggerName] : []),
  ];
  return `${prefix} ${names.join(' / ')}`;
}

function factsOf(announcement: Announcement): Bulletin['facts'] {
  const { kind, trigger, notification, series, point, texts, evaluated, now } = announcement;
  const facts: [string, string | false][] = [
    ['Series', identityOf(series)],
    ['Value', showsValue(announcement) && `${point.value}`],
    ['Time', showTime(point.time)],
    ['Trigger', texts.triggerName],
    ['Condition', describeCriterion(trigger)],
    ['Notification', texts.notificationName],
    ['Cooldown until', kind === 'fired' && showTime(now + notification.cooldownPeriod)],
    ['Expression', evaluated],
    ['Tracking ID', trackingIdOf(announcement)],
  ];
  return facts.filter((fact): fact is [string, string] => fact[1] !== false);
}

function callbackOf(announcement: Announcement): { body: object; notes: readonly string[] } {
  const { kind, alert, trigger, notification, series, point, texts, evaluated, pages, now } = announcement;
  const { type, threshold, secondaryThreshold, inertia } = trigger;
  const wantsCustom = kind === 'fired' && notification.destination.channel === 'webhook' && texts.customText.trim();
  const custom = wantsCustom ? parseObject(texts.customText) : undefined;
  const body = {
    alert: {
      name: texts.alertName,
      alertUrl: pages.alert(alert.id),
      firedAt: point.time,
      trackingID: trackingIdOf(announcement),
      evaluatedMetricUrl: pages.chart(evaluated),
      evaluatedMetric: evaluated,
    },
    notification: {
      name: texts.notificationName,
      status: STATUS_WORDS[kind],
      CoolDownUntil: kind === 'fired' ? callbackTime(now + notification.cooldownPeriod) : undefined,
    },
    trigger: {
      name: texts.triggerName,
      type,
      ...(isRange(type) ? { primaryThreshold: threshold, secondaryThreshold } : { threshold }),
      inertia,
      triggeredValue: showsValue(announcement) ? point.value : undefined,
      triggeredMetric: identityOf(series),
    },
    custom,
  };
  if (!wantsCustom || custom) return { body, notes: texts.notes };
  const note = 'The custom text is not a JSON object, so it is sent as customText.';
  return { body: { ...body, customText: texts.customText }, notes: [...texts.notes, note] };
}

function parseObject(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    // Written once here, so that one nested too deeply for that is refused here.
    const isObject = typeof value === 'object' && JSON.stringify(value).startsWith('{');
    return isObject && value ? value : undefined;
  } catch {
    return undefined;
  }
}

export function missingDataBulletin(context: Context): Bulletin {
  const { alert, evaluated, now } = context;
  const title = renderNameWithoutData(alert, now);
  return {
    kind: 'missing-data',
    title,
    subject: `[Missing data] ${title}`,
    text: "The alert's expression gave no data. You will not be told again until data has come back and stopped again.",
    facts: [
      ['Owner', alert.ownerName],
      ['Time', showTime(now)],
      ['Expression', evaluated],
    ],
    sections: [],
    links: linksOf(context),
    severity: 'warning',
    thread: `weir-missing-${alert.id}`,
    resolved: [],
    callback: {},
  };
}

export function annotationsOf(announcement: Announcement): Annotation[] {
  const { kind, notification, series, point, texts, episodeKey, now } = announcement;
  const fields = {
    'Notification status': STATUS_WORDS[kind],
    'Alert Name': texts.alertName,
    'Notification Name': texts.notificationName,
    'Trigger Name': texts.triggerName,
    Tags: identityOf(series).slice(`${series.scope}:${series.metric}`.length),
  };
  const common = { source: 'ARGUS-ALERTS', type: 'ALERT', id: `${episodeKey}_${now}`, timestamp: point.time, fields };
  return notification.metricsToAnnotate.map((target) => ({ ...parseAnnotationTarget(target), ...common }));
}

/** The ID leaves the notification out, so that a firing which several of them tell of makes one lead. */
export function leadOf({ alert, trigger, series, point, texts, evaluated, pages, now }: Announcement): NewLead {
  const value = trigger.type === 'NO_DATA' ? '' : ` was ${point.value}`;
  return {
    id: digestOf(trigger.id, identityOf(series), now),
    name: `${texts.alertName}: ${texts.triggerName} fired`,
    description: `${identityOf(series)}${value}: ${describeCriterion(trigger)} (alert ${alert.id} of ${alert.ownerName})`,
    link: pages.chart(evaluated),
    group: 'incidents',
    source: 'metrics',
  };
}
