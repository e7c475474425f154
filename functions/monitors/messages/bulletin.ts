/** One message, before it takes the form of any channel. */
import html from '../../../templates/bulletin.html.eta?raw';
import text from '../../../templates/bulletin.txt.eta?raw';
import layout from '../../../templates/mail-layout.html.eta?raw';
import type { Link, MailContent, Notice, Notification, Severity } from '../../delivery/index.ts';
import { htmlTemplate, oneLine, textTemplate } from '../../platform/templates.ts';
import { clip } from '../../platform/text.ts';
import { timeOrderedId } from '../../platform/time.ts';
import type { NoticeKind } from '../engine/condition.ts';
import { MAX_SUBJECT_LENGTH } from '../limits.ts';
import type { Destination } from './destination.ts';

/** Gmail cuts a long mail short. The text part has every line. */
const HTML_LINES_PER_SECTION = 100;

export type BulletinKind = NoticeKind | 'missing-data' | 'test';

export const STATUS_WORDS: Readonly<Record<BulletinKind, string>> = {
  fired: 'Triggered',
  recovered: 'Cleared',
  vanished: 'Vanished',
  closed: 'Closed',
  'missing-data': 'No data',
  test: 'Test',
};

const DELIVERY_KINDS: Readonly<Record<BulletinKind, string>> = {
  fired: 'alert',
  recovered: 'all-clear',
  vanished: 'vanished',
  closed: 'closed',
  'missing-data': 'missing-data',
  test: 'test',
};

export interface Section {
  readonly heading: string;
  readonly lines: readonly string[];
}

export interface Bulletin {
  readonly kind: BulletinKind;
  readonly title: string;
  readonly subject: string;
  /** Shown first, exactly as it is. */
  readonly text?: string;
  readonly facts: readonly (readonly [label: string, value: string])[];
  readonly sections: readonly Section[];
  readonly links: readonly Link[];
  readonly severity: Severity;
  /** Bulletins of one thread arrive in order. */
  readonly thread: string;
  /** What has the problem. */
  readonly source?: string;
  /** For PagerDuty: the incident to open or update, and those to resolve. */
  readonly incident?: string;
  readonly resolved: readonly string[];
  /** The body for a webhook. */
  readonly callback: object;
}

const mailTemplates = { html: htmlTemplate(html, layout), text: textTemplate(text, oneLine) };

/** The outbox's messages for a destination whose secret has been revealed. */
export function notificationsOf(bulletin: Bulletin, { channel, recipients }: Destination, now: number): Notification[] {
  const { thread, kind } = bulletin;
  const envelope = (to: string): Omit<Notification, 'channel' | 'content'> => {
    return { id: timeOrderedId(now), kind: DELIVERY_KINDS[kind], thread, to };
  };
  switch (channel) {
    case 'audit':
      return [];
    case 'mail': {
      const content = mailOf(bulletin);
      return recipients.map((to) => ({ ...envelope(to), channel, content }));
    }
    case 'webhook':
      return recipients.map((to) => ({ ...envelope(to), channel, content: bulletin.callback }));
    case 'slack':
    case 'chatter':
      return recipients.map((to) => ({ ...envelope(to), channel, content: noticeOf(bulletin) }));
    case 'pagerduty':
      return recipients.flatMap((to) =>
        incidentActionsOf(bulletin).map((action) => {
          const content = { ...noticeOf(bulletin), ...action, source: bulletin.source };
          return { ...envelope(to), channel, content };
        }),
      );
  }
}

export function plainTextOf(bulletin: Bulletin): string {
  return mailTemplates.text({ ...bulletin, status: STATUS_WORDS[bulletin.kind] });
}

function incidentActionsOf({ incident, resolved }: Bulletin): { action: 'trigger' | 'resolve'; dedupKey: string }[] {
  return [
    ...(incident === undefined ? [] : [{ action: 'trigger' as const, dedupKey: incident }]),
    ...resolved.map((dedupKey) => ({ action: 'resolve' as const, dedupKey })),
  ];
}

function mailOf(bulletin: Bulletin): MailContent {
  const subject = clip(bulletin.subject.replace(/[\p{Cc}\s]+/gu, ' ').trim(), MAX_SUBJECT_LENGTH);
  const variables = { ...bulletin, subject, status: STATUS_WORDS[bulletin.kind], mostLines: HTML_LINES_PER_SECTION };
  return { subject, text: plainTextOf(bulletin), html: mailTemplates.html(variables) };
}

function noticeOf({ kind, title, text: custom, facts, sections, links, severity }: Bulletin): Notice {
  const lines = [
    ...facts.map(([label, value]) => `${label}: ${value}`),
    ...sections.flatMap(({ heading, lines: items }) => [heading, ...items.map((item) => `• ${item}`)]),
  ].map(oneLine);
  return {
    title: oneLine(`${STATUS_WORDS[kind]}: ${title}`),
    lines: custom ? [custom, ...lines] : lines,
    links,
    severity,
  };
}
