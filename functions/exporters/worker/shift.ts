import { CatchUp } from './catch-up.ts';
import { Destination, type Gate } from './destination.ts';
import { Interruption, Outage, Refusal } from './failures.ts';
import type { Lease } from './lease.ts';
import { Link } from './link.ts';
import type { Services } from './services.ts';
import { openTransport, type Transport } from './transport.ts';

/** Runs one exporter until it has caught up or cannot go on, stores the outcome and lets go. Gives any outage. */
export async function runShift(services: Services, lease: Lease): Promise<Outage | undefined> {
  try {
    const failure = await catchUp(services, lease).catch((error: unknown) => error);
    return await conclude(services, lease, failure);
  } catch (error) {
    if (error instanceof Interruption) return undefined;
    throw error;
  } finally {
    await lease.release();
  }
}

function catchUp(services: Services, lease: Lease): Promise<void> {
  // Most changes concern no subject of this exporter's, and need no credentials.
  let opened: Transport | undefined;
  const transport: Transport = async (...request) => (opened ??= await openTransport(services, lease))(...request);
  const gate: Gate = async ({ writes }) => {
    if (!services.hasTime()) throw new Interruption();
    await lease.keep();
    if (writes) await lease.confirm();
  };
  const link = new Link(services.runtime, lease.exporter, services.source, new Destination(transport, gate));
  return new CatchUp(services, lease, link).run();
}

async function conclude({ runtime, log }: Services, lease: Lease, failure: unknown): Promise<Outage | undefined> {
  const { name: exporter } = lease.exporter;
  const { offset, failingSince } = lease.progress;
  if (failure === undefined || failure instanceof Interruption) {
    await lease.save();
    return undefined;
  }

  if (failure instanceof Refusal) {
    lease.note({ trace: `${failure.message} Then resume the exporter.`, failingSince: null });
    await lease.save({ pause: true });
    log.warn('exporter paused', { exporter, offset, code: failure.code });
    return undefined;
  }

  if (!(failure instanceof Outage)) log.error('exporter failed', failure, { exporter, offset });
  else if (failingSince === null) log.warn('exporter retrying', { exporter, offset });
  const outage = failure instanceof Outage ? failure : new Outage("Weir failed. The worker's log has the cause.");
  lease.note({ trace: `${outage.message} The exporter keeps trying.`, failingSince: failingSince ?? runtime.now() });
  await lease.save();
  return outage;
}
