/** What the schema pages read from the registry. */
import type { SchemaType } from '../../../functions/formats/index.ts';
import type { Change } from '../../../functions/registry/change.ts';
import type { Reference } from '../../../functions/registry/model/content.ts';
import { api, getPage, orAbsent } from '../../api/client.ts';
import { path, withQuery } from '../../api/paths.ts';
import { type Resource, useGet, useLoad } from '../../api/use-load.ts';
import { resolveReference, splitSubject } from './names.ts';

export const CHANGES_PATH = '/weir/v1/changes';

export interface Holder {
  readonly subject: string;
  readonly version: number;
}

export interface Version extends Holder {
  readonly id: number;
  readonly guid: string;
  readonly schemaType: SchemaType;
  readonly schema: string;
  readonly references?: readonly Reference[];
  readonly metadata?: object;
  readonly ruleSet?: object;
  readonly ts?: number;
}

export interface Subject {
  readonly name: string;
  /** Newest first, soft-deleted ones included. */
  readonly versions: readonly { readonly version: number; readonly deleted: boolean }[];
  /** The newest live version, or else the newest. */
  readonly current: number;
  readonly isDeleted: boolean;
}

export function useSubject(name: string): Resource<Subject> {
  return useLoad(name, async () => {
    const signed = await api.get<number[]>(path`/subjects/${name}/versions?deleted=true&deletedAsNegative=true`);
    const versions = signed
      .map((each) => ({ version: Math.abs(each), deleted: each < 0 }))
      .sort((a, b) => b.version - a.version);
    const live = versions.find(({ deleted }) => !deleted);
    return { name, versions, current: (live ?? versions[0])?.version ?? 1, isDeleted: !live };
  });
}

export function useVersion(subject: string, version: number | string): Resource<Version> {
  return useGet(path`/subjects/${subject}/versions/${version}?deleted=true`);
}

/** Of a subject or a context, whether its own or inherited. */
export function useLevel(scope: string): Resource<{ compatibilityLevel: string; alias?: string }> {
  return useGet(path`/config/${scope}?defaultToGlobal=true`);
}

export function useMode(scope: string): Resource<{ mode: string }> {
  return useGet(path`/mode/${scope}?defaultToGlobal=true`);
}

export interface Registrations {
  readonly byVersion: ReadonlyMap<number, Change & { action: 'register' }>;
  /** Whether the search stopped with versions unaccounted for and changes unread. */
  readonly isPartial: boolean;
}

/** Only the list of changes knows who registered a version. Each request looks through 5,000 of them. */
export async function findRegistrations({ name, versions }: Subject, maxRequests: number): Promise<Registrations> {
  const byVersion = new Map<number, Change & { action: 'register' }>();
  let before: string | null | undefined;
  for (let sent = 0; sent < maxRequests; sent++) {
    const { items, next } = await getPage<Change>(withQuery(CHANGES_PATH, { subject: name, limit: 500, before }));
    for (const change of items) {
      if (change.action === 'register' && !byVersion.has(change.version)) byVersion.set(change.version, change);
    }
    if (!next || versions.every(({ version }) => byVersion.has(version))) return { byVersion, isPartial: false };
    before = next.get('before');
  }
  return { byVersion, isPartial: true };
}

export function findHolders(id: number | string, context: string): Promise<Holder[]> {
  return api.get(withQuery(path`/schemas/ids/${id}/versions`, { subject: `:${context}:` }));
}

/**
 * The versions that refer to `target` and have one of these IDs. The registry lists an ID once for each context in
 * which it is a referrer, but does not say which those are.
 */
export async function findReferrers(target: Holder, ids: readonly number[]): Promise<Holder[]> {
  const contexts = new Set([splitSubject(target.subject).context, ...(await api.get<string[]>('/contexts'))]);

  async function refersFrom(context: string, id: number): Promise<boolean> {
    const found = await orAbsent(api.get<Version>(withQuery(`/schemas/ids/${id}`, { subject: `:${context}:` })));
    if (!found || splitSubject(found.subject).context !== context) return false;
    return (found.references ?? []).some(
      ({ subject, version }) =>
        version === target.version && resolveReference(subject, found.subject) === target.subject,
    );
  }

  async function withId(id: number): Promise<Holder[]> {
    const wanted = ids.filter((each) => each === id).length;
    const found: Holder[][] = [];
    for (const context of contexts) {
      if (found.length < wanted && (await refersFrom(context, id))) found.push(await findHolders(id, context));
    }
    return found.flat();
  }

  return (await Promise.all([...new Set(ids)].map(withId))).flat();
}
