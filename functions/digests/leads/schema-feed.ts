import type { Runtime } from '../../platform/runtime.ts';
import { clip } from '../../platform/text.ts';
import { type Change, ChangeFeed, withoutDetails } from '../../registry/index.ts';
import type { Feed } from './feeder.ts';
import { MAX_DESCRIPTION_LENGTH, type NewLead } from './lead.ts';

const GROUP = 'schemas';

/** The registry's history, as leads. */
export function schemaFeed(runtime: Runtime): Feed {
  const changes = new ChangeFeed(runtime);
  return {
    group: GROUP,
    async after(sequence, limit) {
      return (await changes.after(sequence, limit)).map((change) => ({
        sequence: change.sequence,
        time: Date.parse(change.time),
        leads: leadsForChange(change),
      }));
    },
  };
}

/** Nobody sees more than one of them. They are two leads, since a search by keywords would give hidden words away. */
function leadsForChange(change: Change): NewLead[] {
  const { reach } = change;
  const lead = leadForChange(change);
  if (reach === undefined) return [lead];
  return [
    { ...lead, audience: { reach, seesIt: true } },
    { ...leadForChange(withoutDetails(change)), id: `${lead.id}:brief`, audience: { reach, seesIt: false } },
  ];
}

function leadForChange(change: Change): NewLead {
  const type = change.typeName === undefined ? '' : ` (${change.typeName})`;
  const byline = ` (by ${change.author})`;
  return {
    id: change.sequence,
    name: `${targetOf(change)}${type}: ${headlineOf(change)}`,
    description: clip(change.summary.join('; '), MAX_DESCRIPTION_LENGTH - byline.length) + byline,
    group: GROUP,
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
