import { clip } from '../../platform/text.ts';
import { type Change, withoutDetails } from '../../registry/index.ts';
import { MAX_DESCRIPTION_LENGTH, MAX_NAME_LENGTH, type NewLead, OWN_ID_PREFIX } from './lead.ts';

/** Nobody sees more than one of them. They are two leads, since a search by keywords would give hidden words away. */
export function leadsForChange(change: Change): NewLead[] {
  const { reach } = change;
  const lead = leadForChange(change);
  if (reach === undefined) return [lead];
  return [
    { ...lead, audience: { reach, seesIt: true } },
    { ...leadForChange(withoutDetails(change)), id: `${lead.id}:brief`, audience: { reach, seesIt: false } },
  ];
}

/** The ID follows from the change, so that telling of one twice makes one lead. */
function leadForChange(change: Change): NewLead {
  const type = change.typeName === undefined ? '' : ` (${change.typeName})`;
  return {
    id: `${OWN_ID_PREFIX}schemas:${change.sequence}`,
    name: clip(`${targetOf(change)}${type}: ${headlineOf(change)}`, MAX_NAME_LENGTH),
    description: `${clip(change.summary.join('; '), MAX_DESCRIPTION_LENGTH)} (by ${change.author})`,
    group: 'schemas',
    source: change.context,
    publishedAt: Date.parse(change.time),
    subject: change.subject,
  };
}

function targetOf({ subject, context }: Change): string {
  if (subject !== `:${context}:`) return subject;
  return context === '.' ? 'The default context' : `The context ${context}`;
}

function headlineOf(change: Change): string {
  switch (change.action) {
    case 'register':
      return `version ${change.version} registered`;
    case 'delete-version':
      return `version ${change.version} deleted`;
    case 'delete-subject':
      return 'subject deleted';
    case 'delete-context':
      return 'context deleted';
    case 'set-config':
    case 'delete-config':
      return 'configuration changed';
    case 'set-mode':
    case 'delete-mode':
      return 'mode changed';
    case 'reserve-ids':
      return 'IDs reserved';
    case 'start-restore':
      return 'restore started';
    case 'finish-restore':
      return 'restore finished';
  }
}
