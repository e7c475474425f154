import type { RegistryClient } from '../../client.ts';
import type { Version } from '../model/inventory.ts';
import { type ContentOf, type Destination, type Done, refusalOf } from '../plan/apply.ts';
import type { Maintenance } from './api.ts';

const STEPS_PER_REQUEST = 100;
/** Lambda takes 6 MB, in which the body is escaped once more. */
const BYTES_PER_REQUEST = 2 * 1024 * 1024;

type Batch = { readonly version: Version; readonly step: object }[];

/** Writes to a Weir, which keeps each text as it is given and notes where it came from. */
export class WeirDestination implements Destination {
  readonly client: RegistryClient;
  readonly #weir: Maintenance;
  readonly #origin: string;
  readonly #contentOf: ContentOf;

  constructor(weir: Maintenance, origin: string, contentOf: ContentOf) {
    this.client = weir.client;
    this.#weir = weir;
    this.#origin = origin;
    this.#contentOf = contentOf;
  }

  async copy(versions: readonly Version[], done: Done): Promise<void> {
    const batch: Batch = [];
    let bytes = 0;
    for (const version of versions) {
      const { subject, id, deleted, ts } = version;
      const content = await this.#contentOf(version);
      const step = { op: 'copy', subject, version: version.version, id, deleted, ts, content };
      const size = Buffer.byteLength(JSON.stringify(step));
      if (batch.length === STEPS_PER_REQUEST || bytes + size > BYTES_PER_REQUEST) {
        await this.#send(batch.splice(0), done);
        bytes = 0;
      }
      batch.push({ version, step });
      bytes += size;
    }
    await this.#send(batch, done);
  }

  softDelete(versions: readonly Version[], done: Done): Promise<void> {
    return this.copy(versions, done);
  }

  reserveIds(context: string, maxId: number): Promise<void> {
    return this.#weir.takeStep(this.#origin, { op: 'reserve-ids', context, maxId });
  }

  async #send(batch: Batch, done: Done): Promise<void> {
    const steps = batch.map(({ step }) => step);
    const taking = this.#weir.takeSteps(this.#origin, steps);
    const ofWhole = await refusalOf(taking);
    if (ofWhole !== undefined && batch.length > 1) {
      // One malformed step spoils a request, so find out which.
      for (const item of batch) await this.#send([item], done);
      return;
    }
    const refusals = ofWhole === undefined ? await taking : [ofWhole];
    for (const [index, { version }] of batch.entries()) done(version, refusals[index] ?? undefined);
  }
}
