import { addTo } from '../../platform/collections.ts';
import { MAX_REPLY_BYTES, replyTooLarge } from '../../platform/http/index.ts';
import { subjectNotFound } from '../errors.ts';
import { referralsTo } from '../model/indexes.ts';
import { type ConfigRecord, ranges, type SubjectSummary, type Version } from '../model/rows.ts';
import { rulesIn } from '../model/rule-set.ts';
import { configIn, type Snapshot } from '../model/snapshot.ts';
import {
  compareText,
  DEFAULT_CONTEXT,
  isQualified,
  parseRelative,
  parseSubject,
  stemOfKeyPrefix,
  type Subject,
  type SubjectFilter,
} from '../model/subject.ts';

export interface Page {
  readonly offset: number;
  readonly limit: number;
}

export const pageOf = <Item>(items: readonly Item[], { offset, limit }: Page): Item[] =>
  items.slice(offset, offset + limit);

/** Which of the live and the soft-deleted to list. */
export type Liveness = 'live' | 'deleted' | 'both';

const admits = (liveness: Liveness, deleted: boolean): boolean => liveness !== (deleted ? 'live' : 'deleted');

function visibleSummaries(snapshot: Snapshot, filter: SubjectFilter): SubjectSummary[] {
  const ownStem = stemOfKeyPrefix(snapshot.caller.subjectPrefix);
  const narrowest = ownStem.length > filter.stem.length ? ownStem : filter.stem;
  return snapshot.summaries({ ...filter, stem: narrowest }).filter(({ subject }) => snapshot.maySee(subject));
}

export function listSubjects(snapshot: Snapshot, filter: SubjectFilter, liveness: Liveness): string[] {
  return visibleSummaries(snapshot, filter).flatMap(({ subject, latest }) =>
    admits(liveness, !latest) ? [subject] : [],
  );
}

export function listVersions(
  snapshot: Snapshot,
  subject: Subject,
  liveness: Liveness,
  evenIfDeleted: boolean,
): Version[] {
  if (!snapshot.exists(subject, evenIfDeleted)) throw subjectNotFound(subject);
  return snapshot.versions(subject).filter(({ deleted }) => admits(liveness, deleted));
}

export function listContexts(snapshot: Snapshot): string[] {
  const stem = stemOfKeyPrefix(snapshot.caller.subjectPrefix);
  const overlaps = (context: string): boolean => stem.startsWith(`:${context}:`) || `:${context}:`.startsWith(stem);
  return [DEFAULT_CONTEXT, ...snapshot.namedContexts().filter(overlaps)];
}

/** The IDs of the schemas that refer directly to a version, by context and then by ID. */
export function listReferrers(snapshot: Snapshot, target: Version, deleted: boolean): number[] {
  const referrers = referralsTo(snapshot, parseSubject(target.subject), target.version)
    .filter(({ referrer }) => (deleted || !referrer.deleted) && snapshot.maySee(referrer.subject))
    .map(({ referrer: { subject, id } }) => ({ context: parseSubject(subject).context, id }));
  const distinct = new Map(referrers.map((each) => [`${each.id}${each.context}`, each]));
  return [...distinct.values()].sort((a, b) => compareText(a.context, b.context) || a.id - b.id).map(({ id }) => id);
}

export interface SchemaQuery {
  readonly filter: SubjectFilter;
  readonly deleted: boolean;
  readonly latestOnly: boolean;
  readonly ruleType: string | undefined;
  /** Subjects to list though the filter does not select them. */
  readonly also: readonly string[];
  readonly page: Page;
}

/** By subject, then by version. */
export function listSchemas(snapshot: Snapshot, query: SchemaQuery): Version[] {
  const { filter, also, ruleType, page } = query;
  const extra = snapshot.view.together(also.map(parseSubject), (it) =>
    filter.matches(it) ? [] : (snapshot.summary(it) ?? []),
  );
  const summaries = [...visibleSummaries(snapshot, filter), ...extra.flat()].sort((a, b) =>
    compareText(a.subject, b.subject),
  );

  const listed = ruleType
    ? withRuleType(snapshot, versionsOn({ offset: 0, limit: Infinity }, snapshot, summaries, query), ruleType, page)
    : versionsOn(page, snapshot, summaries, query);
  if (listed.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_REPLY_BYTES) throw replyTooLarge();
  return listed;
}

/** Uses the summaries' counts to read the versions of only those subjects that are on the page. */
function versionsOn(
  page: Page,
  snapshot: Snapshot,
  summaries: readonly SubjectSummary[],
  query: SchemaQuery,
): Version[] {
  const { deleted, latestOnly } = query;
  const onPage: SubjectSummary[] = [];
  let [passed, skipped] = [0, 0];
  for (const summary of summaries) {
    if (passed >= page.offset + page.limit) break;
    passed += Math.min(deleted ? summary.count : summary.liveCount, latestOnly ? 1 : Infinity);
    if (passed <= page.offset) skipped = passed;
    else onPage.push(summary);
  }

  const versions = snapshot.view.together(onPage, ({ subject, latest, count }) => {
    if (latest && (count === 1 || (latestOnly && !deleted))) return [latest];
    const all = snapshot.versions(parseSubject(subject)).filter((version) => deleted || !version.deleted);
    return latestOnly ? all.slice(-1) : all;
  });
  return pageOf(versions.flat(), { ...page, offset: page.offset - skipped });
}

function withRuleType(snapshot: Snapshot, versions: readonly Version[], ruleType: string, page: Page): Version[] {
  const found: Version[] = [];
  for (const [version, { ruleSet }] of snapshot.withContents(versions)) {
    if (rulesIn(ruleSet).some(({ type }) => type === ruleType)) found.push(version);
    if (found.length === page.offset + page.limit) break;
  }
  return pageOf(found, page);
}

/** The aliases that the filter selects, by target: those in the default context first. */
export function listAliases(snapshot: Snapshot, filter: SubjectFilter): Map<string, string[]> {
  const records = snapshot.view
    .all<ConfigRecord>(ranges.configs())
    .toSorted(
      (a, b) => Number(isQualified(a.subject)) - Number(isQualified(b.subject)) || compareText(a.subject, b.subject),
    );
  const aliases = new Map<string, string[]>();
  for (const record of records) {
    const [name, alias] = [parseSubject(record.subject), configIn(record).alias];
    const target = alias && parseRelative(alias, name.context).qualified;
    if (!target || !filter.matches(name) || !snapshot.maySee(name.qualified) || !snapshot.maySee(target)) continue;
    addTo(aliases, target, name.qualified);
  }
  return aliases;
}
