import alertHtml from '../../templates/alert.html.eta?raw';
import alertText from '../../templates/alert.txt.eta?raw';
import confirmHtml from '../../templates/confirm.html.eta?raw';
import confirmText from '../../templates/confirm.txt.eta?raw';
import layout from '../../templates/mail-layout.html.eta?raw';
import type { MailContent } from '../delivery/index.ts';
import { htmlTemplate, oneLine, textTemplate } from '../platform/templates.ts';
import { clip } from '../platform/text.ts';
import type { AlertDefinition } from './alerts/alert.ts';
import { describeLead, type Lead, type LeadView } from './leads/lead.ts';
import { describeSources } from './leads/sources.ts';

/** Shared among the leads shown. Gmail cuts a long mail short, and the unsubscribe link with it. */
const DESCRIPTION_BUDGET = 12_000;

const digest = { html: htmlTemplate(alertHtml, layout), text: textTemplate(alertText, oneLine) };
const confirmation = { html: htmlTemplate(confirmHtml, layout), text: textTemplate(confirmText, oneLine) };

export interface DigestLinks {
  readonly alert: string;
  readonly delete: string;
  readonly unsubscribe: string;
}

export function alertVariables({ filter, sources, frequencyName, recipient, owner }: AlertDefinition): object {
  const source_text = describeSources(new Map(sources));
  return { filter_text: filter.trim(), source_text, frequency: frequencyName, recipient, owner };
}

/** The lead as the API shows it, with a shortened description and a line that says where it is from. */
export function leadVariables(lead: Lead, longestDescription: number): LeadView & { readonly byline: string } {
  const view = describeLead(lead);
  const source = view.source_group === 'schemas' && view.source === '.' ? null : view.source;
  const day = view.published_dt.split(' ').slice(1, 4).join(' ');
  return {
    ...view,
    description: view.description && clip(view.description, longestDescription),
    byline: [view.source_group, source, view.topic, day].filter(Boolean).join(' · '),
  };
}

export function renderDigest(
  alert: AlertDefinition,
  shown: readonly Lead[],
  total: number,
  links: DigestLinks,
): MailContent {
  // The subject holds nothing that a user wrote.
  const subject = `Your ${alert.frequencyName} Weir digest`;
  const leads = shown.map((lead) => leadVariables(lead, Math.floor(DESCRIPTION_BUDGET / shown.length)));
  const variables = { ...alertVariables(alert), subject, leads, total, links };
  return { subject, text: digest.text(variables), html: digest.html(variables), unsubscribeUrl: links.unsubscribe };
}

/** It quotes no filter: the recipient has not yet agreed to hear anything from the owner. */
export function renderConfirmation({ owner, recipient }: AlertDefinition, link: string): MailContent {
  const subject = 'Confirm your address for Weir digests';
  const variables = { subject, owner, recipient, link };
  return { subject, text: confirmation.text(variables), html: confirmation.html(variables) };
}
