import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findAges, PRECISION_MS, RELATIVE_PRECISION } from '../../../functions/kafka/collect/ages.ts';
import { groupReadings } from '../../../functions/kafka/collect/groups.ts';
import { Memory } from '../../../functions/kafka/collect/memory.ts';
import { EARLIEST, LATEST, type LookUp } from '../../../functions/kafka/collect/offsets.ts';
import { Findings } from '../../../functions/kafka/findings.ts';
import { MAX_AGE_SEARCHES } from '../../../functions/kafka/limits.ts';
import { seeded } from '../../support/seeds.ts';

const NOW = 1_800_000_000_000;

/** A partition's first offset and the ages of its records. One that is undefined does not answer. */
type Log = { start: number; ages: number[] } | undefined;

function lookUpIn(logs: Log[]): LookUp {
  return async (lookups) =>
    lookups.map(({ partition, time }) => {
      const log = logs[partition.index];
      if (!log) return undefined;
      if (time === EARLIEST || time === LATEST)
        return { offset: log.start + (time === LATEST ? log.ages.length : 0), time: -1 };
      const i = log.ages.findIndex((age) => NOW - age >= time);
      return i < 0 ? { offset: -1, time: -1 } : { offset: log.start + i, time: NOW - log.ages[i]! };
    });
}

describe('findAges', () => {
  const partition = { topic: 't', index: 0, leader: 1 };
  const ageAt = async (offset: number, log: Log) => (await findAges([{ partition, offset }], NOW, lookUpIn([log])))[0];

  it("is within the precision of any record's age", async () => {
    const age = fc.oneof(fc.integer({ min: -5000, max: 60_000 }), fc.integer({ min: 0, max: 10 ** 12 }));
    const property = fc.asyncProperty(fc.array(age, { minLength: 1, maxLength: 200 }), fc.nat(), async (given, n) => {
      const [ages, offset] = [given.sort((a, b) => b - a), n % given.length];
      const truth = Math.max(0, ages[offset]!);
      const error = (await ageAt(offset, { start: 0, ages }))! - truth;
      expect(error).toBeGreaterThanOrEqual(0);
      expect(error).toBeLessThanOrEqual(Math.max(PRECISION_MS, truth * RELATIVE_PRECISION));
    });
    await fc.assert(property, seeded(500));
  });

  it('takes the next record for one that was compacted away, and gives up where there are no times', async () => {
    expect(await ageAt(2, { start: 5, ages: [9000, 10] })).toBe(9000);
    expect(await ageAt(0, { start: 0, ages: [NOW + 1] })).toBeUndefined();
    expect(await ageAt(0, undefined)).toBeUndefined();
  });
});

describe('groupReadings', () => {
  async function read(logs: Log[], offsets: number[], memory = new Memory(), findings = new Findings()) {
    const ids = { errorCode: 0, leaderId: 1, leaderEpoch: 0, replicaNodes: [], isrNodes: [], offlineReplicas: [] };
    const partitions = logs.map((_, partitionIndex) => ({ ...ids, partitionIndex }));
    const topic = {
      errorCode: 0,
      name: 't',
      topicId: 't',
      isInternal: false,
      topicAuthorizedOperations: 0,
      partitions,
    };
    const commits = [
      ...offsets.map((offset, index) => ({ topic: 't', index, offset })),
      { topic: 'gone', index: 0, offset: 1 },
    ];
    const around = { topics: [topic], lookUp: lookUpIn(logs), memory, findings, now: NOW };
    const readings = await groupReadings([{ group: 'g', commits }], around);
    return Object.fromEntries(readings.map(({ metric, value }) => [metric.split(':')[1], value]));
  }
  const busy = { start: 10, ages: [90_000, 60_000, 30_000, 100] };
  const empty = { start: 0, ages: [] };

  it('sums the lag, and takes the least lead and the greatest age', async () => {
    expect(await read([busy, busy, empty], [11, 14, 0])).toEqual({
      consumer_lag: 3,
      consumer_lead: 1,
      max_latency: 60_000,
      avg_latency: 20_000,
    });
  });

  it('shows records lost to retention as a negative lead', async () => {
    expect(await read([busy], [7])).toMatchObject({ consumer_lead: -3, max_latency: 90_000 });
  });

  it('gives nothing for a group when one of its partitions does not answer', async () => {
    expect(await read([busy, undefined], [11, 0])).toEqual({});
  });

  it('gives the difference only over the same partitions', async () => {
    const first = new Memory();
    await read([busy], [11], first);
    expect((await read([busy], [13], new Memory(first.noted, 60_000))).consumption_diff).toBe(-2);
    expect(await read([busy, busy], [13, 10], new Memory(first.noted, 60_000))).not.toHaveProperty('consumption_diff');
  });

  it('keeps the lag, and says so, when there are too many ages to look up', async () => {
    const [count, findings] = [MAX_AGE_SEARCHES + 1, new Findings()];
    const values = await read(Array(count).fill(busy), Array(count).fill(13), new Memory(), findings);
    expect(values).toEqual({ consumer_lag: count, consumer_lead: 3 });
    expect(findings.all).toMatchObject([{ cause: 'limit' }]);
  });
});
