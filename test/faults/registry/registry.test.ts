import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import type { AwsCall } from '../../../local/aws/call.ts';
import type { LocalOptions } from '../../../local/index.ts';
import { range } from '../../support/schemas.ts';
import { seeds } from '../../support/seeds.ts';
import { serveEmbeddedDynamo, startInstances } from '../../support/shared-dynamo.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { Chaos } from '../chaos.ts';
import { Random } from '../random.ts';
import { History } from './history.ts';
import { findViolation } from './linearizability.ts';
import { REGISTRY } from './model.ts';
import type { Operation } from './operations.ts';
import { AUDIT, isImported, OPENING, Workload } from './workload.ts';

const INSTANCES = 3;
const CLIENTS_PER_INSTANCE = 3;
const ROUNDS = 6;
const TURNS_PER_ROUND = 5;
const FINISHER = 'delete-finisher';
const FIRST_ROUND_WITH_FINISHER = 3;

/** On top of the usual faults, many commits lose their reply, and the finisher runs only when it is invoked. */
function faultsFor(seed: number) {
  const chaos = new Chaos(seed);
  const spares = ({ operation }: AwsCall) => operation !== 'TransactWriteItems';
  const commits = new Chaos(-seed, { calls: { replyLost: 0.3 }, retried: 0, spares });
  const options: Partial<LocalOptions> = {
    intercept: (name, next) => chaos.options.intercept(name, commits.options.intercept(name, next)),
    deliver: (invoke) => chaos.options.deliver(async (name, event) => name === FINISHER || invoke(name, event)),
  };
  const during = (work: () => Promise<unknown>) => commits.during(() => chaos.during(work));
  return { options, during, struck: chaos.struck };
}

/** Rounds of concurrent calls under faults. After each, one instance is audited and replaced by a cold one. */
async function runUnderFaults(seed: number) {
  const [chaos, history] = [faultsFor(seed), new History()];
  const workload = new Workload(new Random('workload', seed));
  const options = { ...chaos.options, elapsed: history.elapsed, dynamoEndpoint: await serveEmbeddedDynamo() };
  const instances: TestWeir[] = await startInstances(INSTANCES, options.dynamoEndpoint, options);

  async function perform(weir: TestWeir, operations: Operation[]) {
    for (const operation of operations) {
      const { status, body } = await history.perform(weir, operation);
      if (status === 200 && 'do' in operation && operation.do === 'register') workload.learn(operation.subject, body);
    }
  }
  async function actAsClient(weir: TestWeir) {
    for (let turn = 0; turn < TURNS_PER_ROUND; turn += 1) await perform(weir, workload.next());
  }

  await perform(instances[0]!, OPENING);
  for (let round = 0; round < ROUNDS; round += 1) {
    const clients = instances.flatMap((weir) => range(CLIENTS_PER_INSTANCE).map(() => weir));
    const finishers = round < FIRST_ROUND_WITH_FINISHER ? [] : instances;
    const finish = ({ local }: TestWeir) => local.invoke(FINISHER, { schedule: 'minute' }).catch(() => undefined);
    await chaos.during(() => Promise.all([...clients.map(actAsClient), ...finishers.map(finish)]));
    history.quiesce();

    const oldest = instances.shift()!;
    await perform(oldest, AUDIT);
    await oldest.stop();
    instances.push(await startWeir(options));
  }

  const byId = [...history.meanings.keys()].map((id): Operation => ({ read: 'byId', id }));
  const before = history.calls.length;
  await perform(instances.at(-1)!, [...AUDIT, ...byId]);
  for (const weir of instances) await weir.stop();
  return { chaos, history, lastAudit: history.calls.slice(before) };
}

describe('random concurrent operations on several instances, while AWS calls fail and lose their replies', () => {
  it.each(seeds(1))('are linearizable, keep what IDs mean, and lose nothing (seed %i)', async (seed) => {
    const { chaos, history, lastAudit } = await runUnderFaults(seed);

    const ambiguous = [...history.meanings].filter(([, all]) => [...all].filter((it) => !isImported(it)).length > 1);
    expect(ambiguous, 'IDs that changed their meaning').toEqual([]);

    // The last audit is part of the history, so a cold instance must show all that was acknowledged.
    expect(lastAudit.filter(({ outcome }) => outcome === undefined)).toEqual([]);
    const violation = findViolation(REGISTRY, history.calls);
    expect(violation, `The history is not linearizable: ${inspect(violation, { depth: 5 })}`).toBeUndefined();

    const writes = history.calls.filter((call) => 'do' in call.operation && !REGISTRY.isInert(call));
    const acknowledged = writes.filter(({ outcome }) => outcome !== undefined);
    expect(acknowledged.length - OPENING.length, 'writes acknowledged under faults').toBeGreaterThan(30);
    expect(Object.keys(chaos.struck)).toEqual(expect.arrayContaining(['throttled', 'failed', 'replyLost', 'delayed']));
  });
});
