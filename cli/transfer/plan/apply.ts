import { ignoreNotFound, path, type RegistryClient, RegistryError } from '../../client.ts';
import type { Content } from '../model/content.ts';
import { describe, type Place, type Version } from '../model/inventory.ts';
import { quote } from '../model/names.ts';
import { type Advance, withProgress } from '../progress.ts';
import { routeOf } from '../protocol/reader.ts';
import type { Plan, SettingStep } from './index.ts';

const ALREADY_SOFT_DELETED = 40406;

export type ContentOf = (version: Version) => Content | Promise<Content>;

/** Is told how each step ended: with why the destination refused it, if it did. */
export type Done = (version: Version, refusal: string | undefined) => void;

/** The writes that are made one way in a Weir, and another in any other registry. */
export interface Destination {
  readonly client: RegistryClient;
  /** Makes each version exist, live or soft-deleted as given, in order. */
  copy(versions: readonly Version[], done: Done): Promise<void>;
  /** For versions that exist. */
  softDelete(versions: readonly Version[], done: Done): Promise<void>;
  /** Lists the context, and keeps its new IDs above `maxId`. */
  reserveIds(context: string, maxId: number): Promise<void>;
}

/** Gives what the destination refused. One version or config that it cannot take does not hold back the rest. */
export async function applyPlan(destination: Destination, plan: Plan): Promise<string[]> {
  const { client } = destination;
  const { opening, removals, softDeletes, copies, counters, deletedContexts, closing } = plan;
  const total = [opening, removals, softDeletes, copies, counters, deletedContexts, closing].flat().length;
  const refusals: string[] = [];

  async function apply(advance: Advance): Promise<void> {
    function note(what: string, refusal: string | undefined): void {
      if (refusal !== undefined) refusals.push(`${what} was refused: ${refusal}`);
      advance(1);
    }
    const done: Done = (version, refusal) => note(describe(version), refusal);

    for (const step of opening) await writeSetting(client, step).then(() => advance(1));
    for (const version of removals) {
      note(`deleting ${describe(version)}`, await refusalOf(removeVersion(client, version)));
    }
    await destination.softDelete(softDeletes, done);
    await destination.copy(copies, done);
    for (const { context, maxId } of counters) await destination.reserveIds(context, maxId).then(() => advance(1));
    for (const context of deletedContexts) {
      note(`deleting context ${quote(context)}`, await refusalOf(client.delete(path`/contexts/${context}`)));
    }
    for (const step of closing) {
      note(`the ${step.record} of ${quote(step.scope)}`, await refusalOf(writeSetting(client, step)));
    }
  }

  await withProgress('Writing', total, apply).catch((error: Error) => {
    const advice = 'The destination may be left in IMPORT mode. Run the same command again to go on.';
    throw new Error(`${error.message}\n${advice}`, { cause: error });
  });
  return refusals;
}

/** Why the registry will not take this very request. A failure that would befall any other one is thrown. */
export async function refusalOf(write: Promise<unknown>): Promise<string | undefined> {
  try {
    await write;
    return undefined;
  } catch (error) {
    if (error instanceof RegistryError && [400, 404, 405, 409, 413, 414, 422].includes(error.status))
      return error.reason;
    throw error;
  }
}

function writeSetting(client: RegistryClient, { record, scope, value }: SettingStep): Promise<unknown> {
  const route = routeOf(record, scope);
  if (record === 'config') return value ? client.put(route, value) : client.delete(route).catch(ignoreNotFound);
  // Without force, entering IMPORT deletes soft-deleted versions for good.
  if (value) return client.put(route, { mode: value }, { force: true });
  return client.delete(route).catch((error: unknown) => {
    const isRootOfOldServer = route === '/mode' && error instanceof RegistryError && error.status === 405;
    return isRootOfOldServer ? client.put(route, { mode: 'READWRITE' }) : ignoreNotFound(error);
  });
}

export async function softDeleteVersion(client: RegistryClient, { subject, version }: Place): Promise<void> {
  await client.delete(path`/subjects/${subject}/versions/${version}`).catch((error: unknown) => {
    if (!(error instanceof RegistryError && error.errorCode === ALREADY_SOFT_DELETED)) throw error;
  });
}

/** Not finding it is success: a request whose answer was lost is sent again. */
export async function removeVersion(client: RegistryClient, place: Place): Promise<void> {
  await softDeleteVersion(client, place).catch(ignoreNotFound);
  const route = path`/subjects/${place.subject}/versions/${place.version}`;
  await client.delete(route, { permanent: true }).catch(ignoreNotFound);
}
