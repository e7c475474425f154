/** What only a real gateway can get wrong. These run for each host name. */
import * as z from 'zod/mini';
import { path, RegistryError } from '../../client.ts';
import { names, register, removeContext, storedVersion, subjectOf, subjectsIn } from '../contexts.ts';
import { expectRefusal, expectSame, type Feature, get, type Probe, Skip } from '../probe.ts';

const AWKWARD_NAMES = ['a/b.proto', 'a%2Fb', '100%', 'a b+c;d?', '*', 'é'];

/** One for each function that asks for a key. */
const GUARDED_ROUTES = [
  '/subjects',
  '/exporters',
  '/leads',
  '/alerts',
  '/metrics/names',
  '/2.0/alerts/triggers',
  '/v3/clusters/none/broker-configs',
  '/weir/v1/changes',
  '/weir/v1/clusters',
  '/weir/v1/deliveries',
  '/weir/v1/encryption',
  '/weir/v1/health',
  '/weir/v1/keys',
  '/weir/v1/maintenance/head',
  '/weir/v1/openapi.json',
  '/weir/v1/settings',
];

const PROXY_ADVICE = 'A proxy or gateway may be decoding or rewriting paths. It must pass them on as they were sent.';

/** `place` counts the host names from 1, and keeps their subjects apart. */
export function frontDoor(place: number): Feature[] {
  const contextOf = ({ name }: Probe): string => `.${name}-host${place}`;
  const subjectsOf = (probe: Probe): string[] => AWKWARD_NAMES.map((name) => subjectOf(probe, contextOf(probe), name));

  async function roundTripAll(probe: Probe): Promise<void> {
    const problems: string[] = [];
    for (const name of AWKWARD_NAMES) {
      const problem = await roundTrip(probe, subjectOf(probe, contextOf(probe), name));
      if (problem) problems.push(`'${name}' ${problem}`);
    }
    if (problems.length > 0) throw new Error([...problems, PROXY_ADVICE].join('\n'));
    expectSame('The subjects', (await subjectsIn(probe.api, contextOf(probe))).sort(), subjectsOf(probe).sort());
  }

  return [
    { name: 'routing', checks: [{ claim: 'GET / and GET /subjects/ reach the registry', run: reachRegistry }] },
    {
      name: 'paths',
      checks: [{ claim: `subjects keep their names: ${AWKWARD_NAMES.join('  ')}`, run: roundTripAll }],
      sweep: (probe) => removeContext(probe.api, contextOf(probe), subjectsOf(probe)),
    },
    { name: 'access', checks: [{ claim: 'requests with no key or a wrong one are refused', run: tryWithoutKey }] },
  ];
}

async function reachRegistry({ api }: Probe): Promise<void> {
  expectSame('GET /', await api.get('/'), {});
  await get(api, '/subjects/', names, { limit: 1 });
}

/** Gives what went wrong with the name. A refusal that any name would get is thrown. */
async function roundTrip({ api }: Probe, subject: string): Promise<string | undefined> {
  try {
    const { id } = await register(api, subject, { schema: '"string"' });
    const stored = await get(api, path`/subjects/${subject}/versions/latest`, storedVersion);
    expectSame(`The ID of ${subject}`, stored.id, id);
    return stored.subject === subject ? undefined : `was stored as '${stored.subject}'`;
  } catch (error) {
    if (!(error instanceof RegistryError) || error.status > 405) throw error;
    return `was refused: ${error.message}`;
  }
}

async function tryWithoutKey(probe: Probe): Promise<void> {
  if (!probe.needsKeys) throw new Skip('this is weir local without --auth');
  const [anonymous, stranger] = [probe.withKey(), probe.withKey(`${probe.name}:wrong`)];
  for (const route of GUARDED_ROUTES) await expectRefusal(`GET ${route} with no key`, 401, anonymous.get(route));
  await expectRefusal('GET /subjects with a wrong key', 401, stranger.get('/subjects'));
  await get(anonymous, '/weir/v1/health/live', z.object({ status: z.literal('ok') }));
}
