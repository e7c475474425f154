/** Checks that only read. */
import * as z from 'zod/mini';
import type { RegistryClient } from '../../client.ts';
import { hasSender } from '../mail.ts';
import { type Feature, get, type Probe } from '../probe.ts';

const healthReport = z.object({ checks: z.array(z.object({ name: z.string(), problems: z.array(z.string()) })) });

export const service: readonly Feature[] = [
  { name: 'health', checks: [{ claim: 'Weir reports no problem', run: readHealth }] },
  { name: 'settings', checks: [{ claim: 'the settings can be read', run: readSettings }] },
  { name: 'console', checks: [{ claim: 'the page and its script are served', run: loadConsole }] },
  { name: 'openapi', checks: [{ claim: 'the API is described', run: readDescription }] },
];

async function readHealth(probe: Probe): Promise<void> {
  const { checks } = await get(probe.api, '/weir/v1/health', healthReport);
  // A deployment that is only a registry has no sender, which health always reports.
  const sendsMail = await hasSender(probe);
  const problems = checks
    .filter(({ name }) => sendsMail || name !== 'mail')
    .flatMap(({ name, problems }) => problems.map((problem) => `${name}: ${problem}`));
  if (problems.length > 0) throw new Error(problems.join('\n'));
}

async function readSettings({ api }: Probe): Promise<void> {
  await get(
    api,
    '/weir/v1/settings',
    z.array(z.object({ name: z.string(), source: z.string() })).check(z.minLength(1)),
  );
  await get(api, '/weir/v1/encryption', z.object({ remaining: z.number() }));
}

async function loadConsole(probe: Probe): Promise<void> {
  const browser = probe.withKey();
  const page = await fetchFile(browser, '/ui/', 'text/html');
  const [, script] = /<script type="module" src="(assets\/[\w.-]+)"/.exec(page) ?? [];
  if (script === undefined) throw new Error("The page at /ui/ is not Weir's console.");
  await fetchFile(browser, `/ui/${script}`, 'text/javascript');
}

async function fetchFile(browser: RegistryClient, route: string, wanted: string): Promise<string> {
  const { status, type, text } = await browser.exchange('GET', route);
  if (status !== 200) throw new Error(`GET ${route} with no key answered ${status}.`);
  if (!type.startsWith(wanted)) throw new Error(`GET ${route} has the type '${type}', and a browser needs ${wanted}.`);
  return text;
}

async function readDescription({ api }: Probe): Promise<void> {
  const described = z.object({
    openapi: z.string(),
    paths: z.object({ '/subjects': z.object({ get: z.object({}) }) }),
  });
  await get(api, '/weir/v1/openapi.json', described);
}
