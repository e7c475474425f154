/** A run registers only in contexts of its own, so it takes no ID that a producer or a migration could want. */
import * as z from 'zod/mini';
import { ignoreNotFound, path, type RegistryClient, RegistryError } from '../client.ts';
import { get, post, type Probe } from './probe.ts';

const STILL_REFERENCED = 42206;

export const names = z.array(z.string());
export const storedVersion = z.object({ subject: z.string(), version: z.number(), id: z.number(), schema: z.string() });

/** A lookup that finds nothing in the default context tries the others, so the name too must be the run's own. */
export const subjectOf = ({ name }: Probe, context: string, label: string): string => `:${context}:${name}-${label}`;

export function register(api: RegistryClient, subject: string, body: object): Promise<{ id: number }> {
  return post(api, path`/subjects/${subject}/versions`, body, z.object({ id: z.number() }));
}

export function subjectsIn(api: RegistryClient, context: string): Promise<string[]> {
  return get(api, '/subjects', names, { subjectPrefix: `:${context}:`, deleted: true });
}

/** `sent` are the names that were registered. Where a proxy changes names, only the same change leads back to them. */
export async function removeContext(api: RegistryClient, context: string, sent: readonly string[] = []): Promise<void> {
  const scope = `:${context}:`;
  // The list is checked, because nothing outside the context may be deleted even if its filter is lost on the way.
  const ownSubjects = async (): Promise<string[]> =>
    (await subjectsIn(api, context)).filter((subject) => subject.startsWith(scope));

  await deleteSubjects(api, await ownSubjects());
  if ((await ownSubjects()).length > 0) await deleteSubjects(api, sent);
  for (const route of [path`/config/${scope}`, path`/mode/${scope}`]) {
    if (await api.get(route).catch(ignoreNotFound)) await api.delete(route).catch(ignoreNotFound);
  }
  const left = await ownSubjects();
  if (left.length > 0) throw new Error(`The subjects ${left.join(', ')} could not be deleted.`);
  await api.delete(path`/contexts/${context}`);
}

/** Goes round again for those that others referred to. What it cannot reach is left for the caller to find. */
async function deleteSubjects(api: RegistryClient, subjects: readonly string[]): Promise<void> {
  const referenced: string[] = [];
  for (const subject of subjects) {
    try {
      await api.delete(path`/subjects/${subject}`).catch(ignoreNotFound);
      await api.delete(path`/subjects/${subject}`, { permanent: true });
    } catch (error) {
      if (!(error instanceof RegistryError)) throw error;
      if (error.errorCode === STILL_REFERENCED) referenced.push(subject);
      else if (![400, 404, 405].includes(error.status)) throw error;
    }
  }
  if (referenced.length > 0 && referenced.length < subjects.length) await deleteSubjects(api, referenced);
}
