/** What a run of an action says, and the lead that a firing leaves. */
import type { NewLead } from '../../digests/index.ts';
import { identityOf, tagOf } from '../../metrics/index.ts';
import { groupBy, inRuns } from '../../platform/collections.ts';
import { HOUR_MS, MINUTE_MS } from '../../platform/time.ts';
import type { NoticeKind } from '../engine/condition.ts';
import type { Run } from '../engine/throttle.ts';
import { type Bulletin, type Section, STATUS_WORDS } from '../messages/bulletin.ts';
import { callbackTime, linksTo, showTime } from '../messages/wording.ts';
import { digestOf } from '../store/hashes.ts';
import {
  type Action,
  componentIdOf,
  conditionOf,
  describeComponent,
  describeRule,
  type KafkaEvent,
  seriesNameOf,
} from './model.ts';
import type { Round } from './running/round.ts';

/** Of the names in one message, and in all of a run's copies of it. Ordinary names never come near either. */
const MOST_NAME_BYTES = { message: 250_000, run: 2_500_000 };
const URGENT_FIRST: readonly NoticeKind[] = ['fired', 'vanished', 'closed', 'recovered'];
/** What a tag value must consist of to stand for itself in an expression. */
const PLAIN_VALUE = /^[\p{L}\p{N}._/-]+$/u;

type Moment = Pick<Round, 'now' | 'pages'>;

const seriesOf = ({ trigger, tags }: KafkaEvent): string => identityOf(seriesNameOf(trigger, tags));

/** The hour up to the event's window, and a little after. */
function expressionOf({ trigger, tags, window }: KafkaEvent): string {
  const filters = Object.entries(tags).map(([key, value]) => [key, PLAIN_VALUE.test(value) ? value : '*'] as const);
  const series = identityOf(seriesNameOf(trigger, Object.fromEntries(filters)));
  return `${Math.max(0, window - HOUR_MS)}:${window + 10 * MINUTE_MS}:${series}:max`;
}

function lineOf({ kind, trigger, tags, window, value }: KafkaEvent): string {
  const component = describeComponent(trigger.component, tags);
  if (kind === 'vanished') return `${component} vanished: no data since ${showTime(window)}, when it was ${value}`;
  if (kind === 'closed') return `${component} is no longer watched: it was ${value} at ${showTime(window)}`;
  return `${component}${kind === 'recovered' ? ' recovered' : ''}: ${value} at ${showTime(window)}`;
}

function sectionsOf(events: readonly KafkaEvent[]): Section[] {
  const groups = [...groupBy(events, ({ kind, triggerGuid }) => `${kind} ${triggerGuid}`).values()];
  return URGENT_FIRST.flatMap((kind) => groups.filter(([first]) => first.kind === kind)).map((group) => {
    const [{ kind, trigger }] = group;
    return { heading: `${STATUS_WORDS[kind]}: ${trigger.name} (${describeRule(trigger)})`, lines: group.map(lineOf) };
  });
}

function titleOf({ trigger, tags }: KafkaEvent, events: readonly KafkaEvent[]): string {
  const others = new Set(events.map(({ problem }) => problem)).size - 1;
  return `${trigger.name} on ${describeComponent(trigger.component, tags)}${others > 0 ? `, and ${others} more` : ''}`;
}

/** What a run is chiefly about: its most urgent problem, as the run leaves it. */
function leadingEventOf(events: readonly KafkaEvent[]): KafkaEvent {
  const lastOfEach = [...new Map(events.map((event) => [event.problem, event])).values()];
  const [leading] = URGENT_FIRST.flatMap((kind) => lastOfEach.filter((event) => event.kind === kind));
  if (!leading) throw new Error('A run has at least one event');
  return leading;
}

export function bulletinOf(
  action: Action,
  run: Run<KafkaEvent>,
  changes: readonly Section[],
  moment: Moment,
): Bulletin {
  const { events, overflow, incident, resolved } = run;
  const leading = leadingEventOf(events);
  const { kind } = leading;
  const title = titleOf(leading, events);
  const bytes = Math.min(MOST_NAME_BYTES.message, MOST_NAME_BYTES.run / action.destination.recipients.length);
  const [named = []] = inRuns(events, bytes, ({ tags }) => Buffer.byteLength(JSON.stringify(tags)));
  const notes = [
    ...(named.length < events.length ? [`${events.length - named.length} more events are too long to list.`] : []),
    ...(overflow > 0
      ? [`${overflow} more ${overflow === 1 ? 'event was' : 'events were'} dropped: the queue was full.`]
      : []),
  ];
  // The action's own subject stands unchanged on every message that has a firing.
  const hasFiring = events.some((event) => event.kind === 'fired');
  return {
    kind,
    title,
    subject: hasFiring && action.subject ? action.subject : `[${STATUS_WORDS[kind]}] ${action.subject || title}`,
    facts: [],
    sections: [...sectionsOf(named), ...(notes.length > 0 ? [{ heading: 'Left out', lines: notes }] : []), ...changes],
    links: linksTo({ Chart: moment.pages.chart(expressionOf(leading)), 'Alerts history': moment.pages.history() }),
    severity: 'error',
    // Not one for each problem: a run of held events tells of several, and must follow the runs before it on all.
    thread: action.guid,
    source: seriesOf(leading),
    incident,
    resolved,
    callback: {
      ...callbackOf(action, leading, moment),
      events: named.map(showEvent),
      overflow,
      changes: changes[0]?.lines,
    },
  };
}

/** The body of an Argus callback, so that one receiver serves both kinds of alert. */
function callbackOf(action: Action, event: KafkaEvent, { now, pages }: Moment): object {
  const { kind, trigger, triggerGuid, window, value } = event;
  return {
    alert: {
      name: trigger.name,
      alertUrl: pages.history(),
      firedAt: window,
      trackingID: `${triggerGuid}_${now}`,
      evaluatedMetricUrl: pages.chart(expressionOf(event)),
      evaluatedMetric: expressionOf(event),
    },
    notification: { name: action.name, status: STATUS_WORDS[kind], CoolDownUntil: callbackTime(now) },
    trigger: {
      name: trigger.name,
      ...conditionOf(trigger),
      inertia: 0,
      triggeredValue: value,
      triggeredMetric: seriesOf(event),
    },
  };
}

function showEvent({ kind, triggerGuid, trigger, tags, window, value }: KafkaEvent): object {
  const componentId = componentIdOf(trigger.component, tags);
  return { status: STATUS_WORDS[kind], triggerGuid, triggerName: trigger.name, componentId, tags, window, value };
}

export function testBulletinOf(action: Action, sender: string, { now, pages }: Moment): Bulletin {
  const incident = `weir-test-${action.guid}`;
  return {
    kind: 'test',
    title: action.name,
    subject: `[Test] ${action.subject || action.name}`,
    text: `${sender} sent this to test the action. No trigger has fired.`,
    facts: [['Time', showTime(now)]],
    sections: [],
    links: linksTo({ 'Alerts history': pages.history() }),
    severity: 'info',
    thread: incident,
    incident,
    resolved: [],
    callback: {
      alert: { name: action.name, alertUrl: pages.history(), firedAt: now, trackingID: `${action.guid}_${now}` },
      notification: { name: action.name, status: STATUS_WORDS.test },
      events: [],
    },
  };
}

export function leadOf(event: KafkaEvent, { pages }: Moment): NewLead {
  const { problem, trigger, tags, window } = event;
  return {
    id: digestOf(problem, window),
    name: `${trigger.name} fired on ${describeComponent(trigger.component, tags)}`,
    description: `${lineOf(event)} (${describeRule(trigger)})`,
    topic: tagOf(tags, 'topic'),
    link: pages.chart(expressionOf(event)),
    group: 'incidents',
    source: 'kafka',
  };
}
