import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Client } from '../support/http.ts';
import { record } from '../support/schemas.ts';
import { command, createExporter, expectMirrored, startPair, statusOf, succeed } from './support.ts';

const RUNS = Number(process.env.WEIR_PROPERTY_RUNS ?? 6);

const name = fc.constantFrom('a', 'b', 'c');
const small = fc.integer({ min: 1, max: 3 });
const step = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      kind: fc.constant('register'),
      name,
      shape: small,
      target: fc.option(fc.tuple(name, small), { freq: 2 }),
    }),
  },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('delete'),
      name,
      version: fc.option(small, { freq: 2 }),
      permanent: fc.boolean(),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constant('export'),
      requests: fc.integer({ min: 0, max: 25 }),
      lose: fc.boolean(),
    }),
  },
);
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

/** The registry refuses some of these, which is as good a history as any. */
async function change(source: Client, context: string, each: Exclude<Step, { kind: 'export' }>) {
  const path = `/subjects/${context}${each.name}`;
  if (each.kind === 'register') {
    const references = each.target ? [{ name: 'T', subject: each.target[0], version: each.target[1] }] : [];
    await source.post(`${path}/versions`, { schema: record(`${each.name}${each.shape}`), references });
  } else {
    const target = each.version ? `${path}/versions/${each.version}` : path;
    await source.delete(target);
    if (each.permanent) await source.delete(`${target}?permanent=true`);
  }
}

it(
  'ends with an exact copy, whatever the history and wherever the exporter is cut off',
  { timeout: RUNS * 60_000 },
  async () => {
    const { source, destination, proxy } = await startPair();
    await succeed(source.put('/config/:.__GLOBAL:', { compatibility: 'NONE' }));
    await createExporter(source, proxy.url);
    let run = 0;

    const converges = fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 40 }), async (steps) => {
      const context = `:.run${(run += 1)}:`;
      await command(source, 'pause');
      await succeed(source.put('/exporters/link', { subjects: [context] }));
      await command(source, 'reset');
      for (const each of steps) {
        if (each.kind !== 'export') {
          await change(source, context, each);
          continue;
        }
        let left = each.requests;
        proxy.fault = () => ((left -= 1) >= 0 ? undefined : each.lose ? 'lose reply' : { status: 503 });
        await command(source, 'resume');
        await source.settle();
        expect(await statusOf(source)).not.toMatchObject({ state: 'PAUSED' });
        await command(source, 'pause');
      }
      proxy.fault = undefined;
      await command(source, 'resume');
      await expectMirrored(source, destination);
    });
    await fc.assert(converges, { seed: 11, numRuns: RUNS, endOnFailure: true });
  },
);
