import { createHash } from 'node:crypto';
import layout from '../../../templates/page-layout.html.eta?raw';
import leadsPage from '../../../templates/leads-page.html.eta?raw';
import noticePage from '../../../templates/notice-page.html.eta?raw';
import style from '../../../templates/page.css.eta?raw';
import type { Reply } from '../../platform/http/index.ts';
import { type Lead, newestFirst } from '../leads/lead.ts';
import { alertVariables, leadVariables } from '../mail.ts';
import { htmlTemplate } from '../../platform/templates.ts';
import type { Send } from '../sends/send-store.ts';

/** So that a page of the longest leads still fits in Lambda's reply. */
const LONGEST_DESCRIPTION = 4000;

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': [
    "default-src 'none'",
    `style-src 'sha256-${createHash('sha256').update(style).digest('base64')}'`,
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  // Keeps the token from the sites that leads link to. With no-referrer, a form's Origin would be null.
  'referrer-policy': 'same-origin',
  'x-robots-tag': 'noindex',
};

const renderNotice = htmlTemplate(noticePage, layout);
const renderLeads = htmlTemplate(leadsPage, layout);

export interface Notice {
  readonly title: string;
  readonly text: string;
  /** The label of a button that posts to the page's own URL. */
  readonly button?: string;
}

export interface Paging {
  readonly total: number;
  readonly page: number;
  readonly pages: number;
  /** Relative, so that they hold under any stage or base path. */
  readonly previous?: string;
  readonly next?: string;
}

export function showNotice(notice: Notice, status = 200): Reply {
  return { status, headers: HEADERS, body: renderNotice({ ...notice, style }) };
}

export function showLeads(send: Send, leads: readonly Lead[], paging: Paging): Reply {
  const body = renderLeads({
    ...alertVariables(send.alert),
    ...paging,
    title: 'Leads in this digest',
    sent_on: send.deliveredAt?.slice(0, 10),
    leads: leads.toSorted(newestFirst).map((lead) => leadVariables(lead, LONGEST_DESCRIPTION)),
    style,
  });
  return { status: 200, headers: HEADERS, body };
}
