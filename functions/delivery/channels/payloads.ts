/** Turns plain notices into what each service takes. */
import { createHash } from 'node:crypto';
import { clip } from '../../platform/text.ts';
import { isoTime } from '../../platform/time.ts';
import type { Link, Notice, PagerDutyNotice } from '../notification.ts';

const MAX_SLACK_TEXT = 40_000;
const MAX_CHATTER_TEXT = 10_000;
const MAX_PAGERDUTY_SUMMARY = 1024;
const MAX_DEDUP_KEY = 255;
/** At six bytes a character, the worst that JSON does, an event still fits in PagerDuty's 512 KB. */
const MAX_PAGERDUTY_DETAILS = 40_000;
const MAX_PAGERDUTY_SOURCE = 255;
const MAX_LINKS = 10;
const MAX_LINK_LABEL = 200;
const MAX_LINK_URL = 8000;

/** A shortened URL leads nowhere, so one that is too long is left out. */
function usable(links: readonly Link[]): Link[] {
  return links
    .filter(({ url }) => /^https?:\/\//i.test(url) && URL.canParse(url))
    .map(({ label, url }) => ({ label: clip(label, MAX_LINK_LABEL), url: new URL(url).href }))
    .filter(({ url }) => url.length <= MAX_LINK_URL)
    .slice(0, MAX_LINKS);
}

/** Joins the parts with line breaks, in at most `max` units. The links may take half; the text gets the rest. */
function layOut(text: string, links: readonly string[], max: number, cut = clip): string {
  let footer = '';
  for (const link of links) if (footer.length + link.length < max / 2) footer += `\n${link}`;
  return cut(text, max - footer.length) + footer;
}

const textOf = ({ title, lines }: Notice): string => [title, ...lines].join('\n');

const escapeSlack = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const clipEscaped = (text: string, max: number): string => clip(text, max).replace(/&[a-z]{0,3}…$/, '…');

export function slackPayload(notice: Notice): object {
  const links = usable(notice.links).map(
    ({ label, url }) => `<${escapeSlack(url).replaceAll('|', '%7C')}|${escapeSlack(label).replaceAll(/\s+/g, ' ')}>`,
  );
  // Markup is left on, because links need it. A link's preview would have Slack fetch from Weir.
  return { text: layOut(escapeSlack(textOf(notice)), links, MAX_SLACK_TEXT, clipEscaped), unfurl_links: false };
}

export function chatterPayload(groupId: string, notice: Notice): object {
  const links = usable(notice.links).map(({ label, url }) => `${label}: ${url}`);
  const text = layOut(textOf(notice), links, MAX_CHATTER_TEXT);
  return { feedElementType: 'FeedItem', subjectId: groupId, body: { messageSegments: [{ type: 'Text', text }] } };
}

/** All but the routing key, which is added at the moment of sending. */
export function pagerDutyPayload(notice: PagerDutyNotice, now: number): object {
  const { action, dedupKey, title, lines, severity, source } = notice;
  const fits = dedupKey !== '' && Buffer.byteLength(dedupKey) <= MAX_DEDUP_KEY;
  const event = {
    event_action: action,
    dedup_key: fits ? dedupKey : createHash('sha256').update(dedupKey).digest('hex'),
  };
  if (action === 'resolve') return event;

  // PagerDuty refuses a blank summary or source for good.
  const payload = {
    summary: clip(title.trim() || 'Weir alert', MAX_PAGERDUTY_SUMMARY),
    source: clip(source?.trim() || 'Weir', MAX_PAGERDUTY_SOURCE),
    severity,
    timestamp: isoTime(now),
    custom_details: { details: clip(lines.join('\n'), MAX_PAGERDUTY_DETAILS) },
  };
  const links = usable(notice.links).map(({ label, url }) => ({ href: url, text: label }));
  return { ...event, payload, client: 'Weir', client_url: links[0]?.href, links };
}
