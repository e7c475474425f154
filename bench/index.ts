/** `npm run bench` runs every benchmark, and `npm run bench -- NAME...` those named. It fails if a target is missed. */
import { availableParallelism } from 'node:os';
import type { Report } from './support/report.ts';

const BENCHMARKS = new Map<string, () => Promise<Report>>([
  ['load', async () => (await import('./registry/load.ts')).measureLoad()],
  ['scale', async () => (await import('./registry/scale.ts')).measureScale()],
  ['backup', async () => (await import('./registry/backup.ts')).measureBackup()],
  ['cold-start', async () => (await import('./cold-start.ts')).measureColdStarts()],
  ['digests', async () => (await import('./digests/index.ts')).measureDigests()],
  ['alerts', async () => (await import('./alerts.ts')).measureAlerts()],
  ['cost', async () => (await import('./cost/index.ts')).computeBills()],
]);

const wanted = process.argv.slice(2);
if (wanted.some((name) => !BENCHMARKS.has(name))) {
  console.error(`Usage: npm run bench -- [${[...BENCHMARKS.keys()].join('] [')}]`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores`);
for (const [name, run] of BENCHMARKS) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const { text, missed } = await run();
  console.log(`\n## ${name}\n\n${text}`);
  for (const target of missed) console.log(`\nMISSED: ${target}`);
  if (missed.length > 0) process.exitCode = 1;
}
