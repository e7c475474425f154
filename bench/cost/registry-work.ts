import { strictEqual } from 'node:assert';
import { type MeteredWeir, withMeteredWeir } from './metered-weir.ts';
import { minus, times, type Usage } from './usage.ts';

const SUBJECTS = 10;
const FIELDS = 20;
const READS = 200;
/** Weir reports its own count of changes for this long after each. */
const AFTERMATH_MINUTES = 17;

/** Of every twenty reads. */
const READ_MIX = [
  { count: 14, read: (weir: MeteredWeir, n: number) => weir.call(`/schemas/ids/${n + 1}`) },
  { count: 3, read: (weir: MeteredWeir, n: number) => weir.call(`/subjects/s${n}/versions/latest`) },
  { count: 2, read: (weir: MeteredWeir, n: number) => weir.call(`/subjects/s${n}`, schemaOf(n, FIELDS)) },
  {
    count: 1,
    read: (weir: MeteredWeir, n: number) =>
      weir.call(`/compatibility/subjects/s${n}/versions/latest`, schemaOf(n, FIELDS + 1)),
  },
].flatMap(({ count, read }) => Array.from({ length: count }, () => read));

/** An Avro record of about 2 KB. */
function schemaOf(subject: number, fieldCount: number): { schema: string } {
  const fields = Array.from({ length: fieldCount }, (_, i) => ({
    name: `field_${i}`,
    type: ['null', 'string'],
    default: null,
    doc: `What field ${i} of the record holds`,
  }));
  return { schema: JSON.stringify({ type: 'record', name: `Record${subject}`, fields }) };
}

export interface RegistryUsage {
  readonly read: Usage;
  readonly version: Usage;
}

export function measureRegistry(idleMinute: Usage): Promise<RegistryUsage> {
  return withMeteredWeir(async (weir) => {
    for (let n = 0; n < SUBJECTS; n += 1) await weir.call(`/subjects/s${n}/versions`, schemaOf(n, FIELDS));
    await weir.passMinutes(AFTERMATH_MINUTES);
    return { read: await measureRead(weir), version: await measureVersion(weir, idleMinute) };
  });
}

/** One instance, asked once a second: too seldom for a read by ID to skip its check of the log. */
async function measureRead(weir: MeteredWeir): Promise<Usage> {
  const usage = await weir.usageOf(async () => {
    for (let i = 0; i < READS; i += 1) {
      weir.ageCaches(1000);
      await READ_MIX[i % READ_MIX.length]?.(weir, i % SUBJECTS);
    }
  });
  return times(1 / READS, usage);
}

/** Alone, so that it shares its event, its lead and its series with no other. */
async function measureVersion(weir: MeteredWeir, idleMinute: Usage): Promise<Usage> {
  const usage = await weir.usageOf(async () => {
    await weir.call('/subjects/s0/versions', schemaOf(0, FIELDS + 1));
    await weir.passMinutes(AFTERMATH_MINUTES);
  });
  strictEqual(usage.events, 1);
  return minus(usage, times(AFTERMATH_MINUTES, idleMinute));
}
