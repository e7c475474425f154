import * as z from 'zod/mini';
import { newSmokeRunName } from '../../functions/platform/smoke-run.ts';
import { connect, type RegistryClient } from '../client.ts';
import { configs } from './features/configs.ts';
import { digests } from './features/digests.ts';
import { exporters } from './features/exporters.ts';
import { frontDoor } from './features/front-door.ts';
import { kafkaAlerts } from './features/kafka-alerts.ts';
import { keys } from './features/keys.ts';
import { metricAlerts } from './features/metric-alerts.ts';
import { registry } from './features/registry.ts';
import { service } from './features/service.ts';
import { type Flags, HELP, readFlags } from './flags.ts';
import { interruptibly } from './interruption.ts';
import { get, type Probe } from './probe.ts';
import { SmokeRun, type Stage, sweepAll } from './run.ts';

const WHAT_STAYS = `What cannot be removed: entries in the list of changes, leads, audit records, config history and
deliveries; two points of series; and the IDs used in the run's own contexts.`;

const caller = z.object({ keyId: z.string(), role: z.string(), subjectPrefix: z.optional(z.string()) });

/** A probe for each host name. */
type Probes = readonly [Probe, ...Probe[]];

export async function runSmoke(args: string[]): Promise<number> {
  const flags = readFlags(args);
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  const name = flags.clean ?? newSmokeRunName();
  const advice = `To remove what is left, run the same command with --clean ${name}.`;

  return interruptibly(advice, async (signal) => {
    const probeOf = (url?: string): Promise<Probe> => openProbe(connect({ ...flags, url }), flags, name, signal);
    const [first, ...others] = flags.url ?? [];
    const probes = await Promise.all([probeOf(first), ...others.map(probeOf)]);
    const stages = stagesOf(probes, flags);
    const run = flags.clean === undefined ? await checkAll(name, stages) : undefined;

    const isClean = await sweepAll(run?.started ?? stages);
    console.log(isClean ? `\nCleaned up after ${name}.\n${WHAT_STAYS}` : `\n${advice}`);
    if (run) console.log(`${run.tally.ok} passed, ${run.tally.FAIL} failed, ${run.tally.skip} skipped.`);
    if (signal.aborted) return 2;
    return isClean && !run?.tally.FAIL ? 0 : 1;
  });
}

/** Makes sure that the key could remove whatever the run will make. */
async function openProbe(api: RegistryClient, flags: Flags, name: string, signal: AbortSignal): Promise<Probe> {
  const { keyId, role, subjectPrefix } = await get(api, '/weir/v1/keys/self', caller);
  if (role !== 'admin' || subjectPrefix !== undefined) {
    throw new Error("this needs an administrator's key with no subject prefix.");
  }
  const withKey = (key?: string): RegistryClient => connect({ url: api.url, key, timeout: flags.timeout }, {});
  // Any other deployment that answers without a key must fail the check of access, not skip it.
  const isOpenLocal = keyId === 'local' && (await withKey().exchange('GET', '/weir/v1/keys/self')).status === 200;
  return {
    api,
    name,
    signal,
    needsKeys: !isOpenLocal,
    waitMs: Number(flags.wait) * 1000,
    withKey,
  };
}

function stagesOf(probes: Probes, flags: Flags): Stage[] {
  const features = [
    ...service,
    registry,
    keys,
    exporters,
    digests,
    metricAlerts({ awaitsTick: flags.tick }),
    kafkaAlerts({ mailTo: flags['mail-to'] }),
    configs,
  ];
  return [
    ...probes.flatMap((probe, index) => frontDoor(index + 1).map((feature) => ({ probe, feature }))),
    ...features.map((feature) => ({ probe: probes[0], feature })),
  ];
}

async function checkAll(name: string, stages: readonly Stage[]): Promise<SmokeRun> {
  console.log(`This run is ${name}.`);
  const run = new SmokeRun();
  for (const [index, stage] of stages.entries()) {
    if (stage.probe.signal.aborted) break;
    if (stage.probe !== stages[index - 1]?.probe) console.log(`\n${stage.probe.api.url}`);
    await run.check(stage);
  }
  return run;
}
