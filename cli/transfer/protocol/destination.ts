import * as z from 'zod/mini';
import { path, type RegistryClient, RegistryError } from '../../client.ts';
import type { Version } from '../model/inventory.ts';
import { contextOf, qualify, split } from '../model/names.ts';
import {
  type ContentOf,
  type Destination,
  type Done,
  refusalOf,
  removeVersion,
  softDeleteVersion,
} from '../plan/apply.ts';

/** The protocol moves an ID counter, and lists a context, only when a schema is imported. This one then goes again. */
const PLACEHOLDER = 'weir-migrate-placeholder';
const PLACEHOLDER_SCHEMA = JSON.stringify({ type: 'record', name: 'WeirMigratePlaceholder', fields: [] });

export const isPlaceholder = ({ subject }: Version): boolean => split(subject).name === PLACEHOLDER;

const idAnswer = z.object({ id: z.int() });

/** Writes to any Confluent-compatible registry, by importing. */
export class ProtocolDestination implements Destination {
  readonly client: RegistryClient;
  readonly #contentOf: ContentOf;
  /** By context. */
  readonly #highestImported = new Map<string, number>();

  constructor(client: RegistryClient, contentOf: ContentOf) {
    this.client = client;
    this.#contentOf = contentOf;
  }

  async copy(versions: readonly Version[], done: Done): Promise<void> {
    for (const version of versions) done(version, await refusalOf(this.#import(version)));
  }

  async softDelete(versions: readonly Version[], done: Done): Promise<void> {
    for (const version of versions) done(version, await refusalOf(softDeleteVersion(this.client, version)));
  }

  async reserveIds(context: string, id: number): Promise<void> {
    if ((this.#highestImported.get(context) ?? -1) >= id) return;
    const subject = qualify(context, PLACEHOLDER);
    await this.client.post(path`/subjects/${subject}/versions`, { schema: PLACEHOLDER_SCHEMA, id, version: 1 });
    await removeVersion(this.client, { subject, version: 1 });
  }

  /** Whether the registry takes the source's text for the one that it has under this ID, printed in its own way. */
  async recognises(version: Version): Promise<boolean> {
    const content = await this.#contentOf(version);
    const answer = await this.client
      .post(path`/subjects/${version.subject}`, content, { deleted: true })
      .catch((error: unknown) => {
        if (!(error instanceof RegistryError && [404, 422].includes(error.status))) throw error;
      });
    return idAnswer.safeParse(answer).data?.id === version.id;
  }

  /** A version is deleted before its referrers come, since a live referrer would prevent that. */
  async #import(version: Version): Promise<void> {
    const { subject, id } = version;
    const body = { ...(await this.#contentOf(version)), id, version: version.version };
    await this.client.post(path`/subjects/${subject}/versions`, body);
    const context = contextOf(subject);
    this.#highestImported.set(context, Math.max(id, this.#highestImported.get(context) ?? 0));
    if (version.deleted) await softDeleteVersion(this.client, version);
  }
}
