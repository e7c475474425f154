/** Whether the registry's size changes what a request costs, and how long Weir takes to start. */
import { join } from 'node:path';
import { median, millisecondsFor, type Report, rounded, table } from '../support/report.ts';
import { inScratchFolder, type WeirProcess, withWeir } from '../support/weir-process.ts';
import { fill, schemaOf, type Size, subjectWithId } from './fill.ts';
import { measureHeavyRequests } from './heavy-requests.ts';

const SMALL: Size = { versions: 100, subjects: 900 };
const LARGE: Size = { versions: 10_000, subjects: 100_000 };
const COLD_ROUNDS = 15;
const WARM_ROUNDS = 400;
const TOLERATED_RATIO = 1.2;
const START_TARGET_MS = 1000;
const FROZEN = ['--clock', '2027-01-04'];

/** Asks about the subject with this ID. */
type Request = (weir: WeirProcess, id: number) => Promise<unknown>;

let registrations = 0;
const REQUESTS: Readonly<Record<string, Request>> = {
  'By ID': (weir, id) => weir.call(`/schemas/ids/${id}`),
  Latest: (weir, id) => weir.call(`/subjects/${subjectWithId(id)}/versions/latest`),
  Register: (weir, id) =>
    weir.call(`/subjects/${subjectWithId(id)}/versions`, { schema: schemaOf(`added${(registrations += 1)}`) }),
};

interface Registry {
  readonly dataFolder: string;
  /** An ID that has not been given before, from all over the registry. */
  readonly nextId: () => number;
}

interface Cost {
  readonly ms: number;
  readonly units: number;
}

type Pair<Value> = readonly [small: Value, large: Value];

interface Comparison {
  readonly label: string;
  readonly rounds: readonly Pair<Cost>[];
}

async function filled(dataFolder: string, size: Size): Promise<Registry> {
  await fill(dataFolder, size);
  const primeStride = 7919;
  let turn = 0;
  return { dataFolder, nextId: () => size.versions + 1 + (((turn += 1) * primeStride) % size.subjects) };
}

async function costOf(request: Request, weir: WeirProcess, id: number): Promise<Cost> {
  const spentSoFar = async (): Promise<number> => {
    const calls = await weir.call<{ readUnits: number; writeUnits: number }>('/_local/calls?function=registry');
    return calls.readUnits + calls.writeUnits;
  };
  const before = await spentSoFar();
  const ms = await millisecondsFor(() => request(weir, id));
  return { ms, units: (await spentSoFar()) - before };
}

async function inRounds<Result>(count: number, round: () => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  while (results.length < count) results.push(await round());
  return results;
}

/** The first request of a new process. */
function compareCold(request: Request, [small, large]: Pair<Registry>): Promise<Pair<Cost>[]> {
  const first = ({ dataFolder, nextId }: Registry): Promise<Cost> =>
    withWeir({ dataFolder, args: FROZEN }, (weir) => costOf(request, weir, nextId()));
  return inRounds(COLD_ROUNDS, async () => [await first(small), await first(large)] as const);
}

/** A process that has answered many requests, though none about this subject. */
function compareWarm(request: Request, [small, large]: Pair<Registry>): Promise<Pair<Cost>[]> {
  return withWeir({ dataFolder: small.dataFolder, args: FROZEN }, (one) =>
    withWeir({ dataFolder: large.dataFolder, args: FROZEN }, (other) =>
      inRounds(WARM_ROUNDS, async () => {
        return [await costOf(request, one, small.nextId()), await costOf(request, other, large.nextId())] as const;
      }),
    ),
  );
}

function reportOn(comparisons: readonly Comparison[]): Report {
  const rows = comparisons.map(({ label, rounds }) => {
    const typical = (side: 0 | 1, what: keyof Cost): number => median(rounds.map((pair) => pair[side][what]));
    return {
      Request: label,
      'ms at 1,000': rounded(typical(0, 'ms'), 1),
      'ms at 110,000': rounded(typical(1, 'ms'), 1),
      Ratio: rounded(typical(1, 'ms') / typical(0, 'ms'), 2),
      'Units at 1,000': typical(0, 'units'),
      'Units at 110,000': typical(1, 'units'),
    };
  });
  const dearer = rows.filter(
    (row) => Math.max(row.Ratio, row['Units at 110,000'] / row['Units at 1,000']) > TOLERATED_RATIO,
  );
  return { text: table(rows), missed: dearer.map((row) => `the same cost at scale: ${row.Request}`) };
}

/** From starting the process to the answer to a registry request. */
async function measureStart(folders: Readonly<Record<string, string | undefined>>): Promise<Report> {
  const rows = [];
  for (const [Data, dataFolder] of Object.entries(folders)) {
    const starts = await inRounds(COLD_ROUNDS, () => {
      const startedAt = performance.now();
      return withWeir({ dataFolder }, async (weir) => {
        await weir.call('/config');
        return { ms: performance.now() - startedAt, megabytes: weir.usage().residentMb };
      });
    });
    const [ms, megabytes] = [median(starts.map((it) => it.ms)), median(starts.map((it) => it.megabytes))];
    rows.push({ Data, 'Start to first answer, ms': rounded(ms), 'Memory then, MB': rounded(megabytes) });
  }
  const slow = rows.filter((row) => row['Start to first answer, ms'] > START_TARGET_MS);
  return { text: table(rows), missed: slow.map((row) => `the start with ${row.Data}`) };
}

export function measureScale(): Promise<Report> {
  return inScratchFolder(async (scratch) => {
    const registries = [
      await filled(join(scratch, 'small'), SMALL),
      await filled(join(scratch, 'large'), LARGE),
    ] as const;
    const { dataFolder } = registries[1];
    const start = await measureStart({ 'No schemas': undefined, '110,000 versions': dataFolder });

    const comparisons: Comparison[] = [];
    for (const [name, request] of Object.entries(REQUESTS)) {
      comparisons.push({ label: `${name}, cold`, rounds: await compareCold(request, registries) });
      comparisons.push({ label: `${name}, warm`, rounds: await compareWarm(request, registries) });
    }
    const costs = reportOn(comparisons);
    const heavy = await withWeir({ dataFolder, args: FROZEN }, measureHeavyRequests);
    return { text: [start.text, costs.text, heavy].join('\n\n'), missed: [...start.missed, ...costs.missed] };
  });
}
