import { type Caller, maySee } from '../../platform/caller.ts';
import { isOfSmokeRun } from '../../platform/smoke-run.ts';

/** Only Weir's own leads have IDs that start so. */
export const OWN_ID_PREFIX = 'weir:';

export const MAX_NAME_LENGTH = 1000;
export const MAX_DESCRIPTION_LENGTH = 10_000;

export interface NewLead {
  /** Kept as it was given, but 7 and "7" are the same lead. */
  readonly id: string | number;
  readonly name: string;
  readonly description?: string;
  readonly topic?: string;
  readonly link?: string;
  readonly group?: string;
  readonly source?: string;
  /** @default the time of arrival */
  readonly publishedAt?: number;
  /** The subject that the lead tells of. Only those who may see the subject see the lead. */
  readonly subject?: string;
  /** For the two tellings of a change that involves other subjects: one for those who see them, one for the rest. */
  readonly audience?: { readonly reach: string; readonly seesIt: boolean };
}

export interface Lead extends NewLead {
  /** Its place in the order of arrival: from 1, without gaps. A replaced lead keeps its place. */
  readonly sequence: number;
  /** Never less than that of the lead before. */
  readonly arrivedAt: number;
  readonly publishedAt: number;
}

/** A key, or an alert, which keeps the prefix of the key that saved it. */
export type Viewer = Pick<Caller, 'subjectPrefix'>;

export function isVisibleTo(viewer: Viewer, { subject, audience }: Lead): boolean {
  if (audience && maySee(viewer, audience.reach) !== audience.seesIt) return false;
  return subject === undefined || maySee(viewer, subject);
}

/** What a smoke run causes can be searched for, but is mailed to nobody. */
export const isNews = ({ source, name }: Lead): boolean => !isOfSmokeRun(source) && !isOfSmokeRun(name);

export const newestFirst = (a: Lead, b: Lead): number => b.publishedAt - a.publishedAt || b.sequence - a.sequence;

export interface LeadView {
  readonly id: string | number;
  readonly name: string;
  readonly description: string | null;
  readonly topic: string | null;
  readonly link: string | null;
  readonly source_group: string | null;
  readonly source: string | null;
  readonly published_dt: string;
  readonly discovered_dt: string;
  readonly subject?: string;
}

/** A lead as the API and the templates show it. */
export function describeLead(lead: Lead): LeadView {
  return {
    id: lead.id,
    name: lead.name,
    description: lead.description ?? null,
    topic: lead.topic ?? null,
    link: lead.link ?? null,
    source_group: lead.group ?? null,
    source: lead.source ?? null,
    published_dt: new Date(lead.publishedAt).toUTCString(),
    discovered_dt: new Date(lead.arrivedAt).toUTCString(),
    subject: lead.subject,
  };
}
