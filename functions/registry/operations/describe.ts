/** Words for the change log. They never stand in the way of a write. */

import type { ChangeDetail } from '../change.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import type { Subject } from '../model/subject.ts';
import type { Storable } from './candidate.ts';
import { parseStored, unlessInvalid } from './parsing.ts';

const MAX_PHRASES = 30;
const MAX_PHRASE_LENGTH = 200;

export const about = ({ qualified, context }: Subject): { subject: string; context: string } => ({
  subject: qualified,
  context,
});

export function describeRegistration(
  snapshot: Snapshot,
  subject: Subject,
  { version, candidate, replaced }: { version: Version; candidate: Storable; replaced: readonly Version[] },
): ChangeDetail {
  const latest = snapshot.version(subject, 'latest');
  const follows = latest && latest.version < version.version;
  const { phrases = [], referenced = [] } = follows ? describeDifference(snapshot, latest, candidate) : {};
  const reach = referenced.reduce((start, each) => commonStart(start, each.subject), subject.qualified);
  return {
    action: 'register',
    ...about(subject),
    version: version.version,
    id: version.id,
    guid: version.guid,
    schemaType: version.schemaType,
    typeName: candidate.parsed?.attempt((_format, { typeName }) => typeName && shorten(typeName)),
    replaces: replaced.length > 0 ? replaced.map((each) => each.version) : undefined,
    reach: reach === subject.qualified ? undefined : reach,
    summary: abridge(
      phrases.length > 0 ? phrases : [latest ? `added version ${version.version}` : 'added the subject'],
    ),
  };
}

export function typeNameOf(snapshot: Snapshot, version: Version): string | undefined {
  const typeName = unlessInvalid(() => parseStored(snapshot, version).use((_format, schema) => schema.typeName));
  return typeName && shorten(typeName);
}

interface Difference {
  readonly phrases: readonly string[];
  /** The other versions whose names or contents the phrases may give away. */
  readonly referenced?: readonly Version[];
}

function describeDifference(snapshot: Snapshot, latest: Version, { content, parsed }: Storable): Difference {
  const before = snapshot.content(latest);
  if (before.schemaType !== content.schemaType) {
    return { phrases: [`changed the format from ${before.schemaType} to ${content.schemaType}`] };
  }

  const previous = unlessInvalid(() => parseStored(snapshot, latest));
  const inSchema = previous && parsed?.attempt((format, next) => format.describeChanges(previous.schema, next));
  const parts = [
    ['references', 'changed references'],
    ['metadata', 'changed metadata'],
    ['ruleSet', 'changed rules'],
  ] as const;
  const around = parts.filter(([part]) => JSON.stringify(before[part]) !== JSON.stringify(content[part]));
  return {
    phrases: [...(inSchema ?? []), ...around.map(([, phrase]) => phrase)],
    referenced: inSchema?.length ? [previous, parsed].flatMap((each) => each?.referenced ?? []) : [],
  };
}

function commonStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length += 1;
  // Half a surrogate pair could not be stored, and no prefix ends in one.
  return a.slice(0, length).replace(/\p{Cs}$/u, '');
}

function abridge(phrases: readonly string[]): string[] {
  const left = phrases.length - MAX_PHRASES;
  return [...phrases.slice(0, MAX_PHRASES).map(shorten), ...(left > 0 ? [`and ${left} more changes`] : [])];
}

const shorten = (text: string): string =>
  text.length > MAX_PHRASE_LENGTH ? `${text.slice(0, MAX_PHRASE_LENGTH)}…` : text;
