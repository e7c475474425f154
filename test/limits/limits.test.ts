import { describe, expect, test } from 'vitest';
import type { Answer } from '../support/http.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';
import type { Probe, Probes } from './probe.ts';
import { ALERTING } from './probes/alerting.ts';
import { COMMAND_LINE } from './probes/command-line.ts';
import { DELIVERY } from './probes/delivery.ts';
import { DIGESTS } from './probes/digests.ts';
import { EXPORTERS } from './probes/exporters.ts';
import { EXPRESSIONS } from './probes/expressions.ts';
import { FORMATS } from './probes/formats.ts';
import { KAFKA } from './probes/kafka.ts';
import { KAFKA_ALERTS } from './probes/kafka-alerts.ts';
import { METRICS } from './probes/metrics.ts';
import { PLATFORM } from './probes/platform.ts';
import { REGISTRY } from './probes/registry.ts';
import { TEMPLATES } from './probes/templates.ts';
import { type Row, ROWS } from './table.ts';

const PROBES: Probes = {
  ...PLATFORM,
  ...REGISTRY,
  ...FORMATS,
  ...EXPORTERS,
  ...DIGESTS,
  ...METRICS,
  ...EXPRESSIONS,
  ...ALERTING,
  ...TEMPLATES,
  ...KAFKA_ALERTS,
  ...DELIVERY,
  ...KAFKA,
  ...COMMAND_LINE,
};
const MARGIN = 0.05;

interface Refusal {
  readonly code?: number;
  readonly message: string;
}

const isAnswer = (result: unknown): result is Answer => result instanceof Object && 'status' in result;

async function refusalOf(attempt: () => unknown): Promise<Refusal | undefined> {
  try {
    const result = await attempt();
    if (!isAnswer(result)) return result === false ? { message: 'not kept whole' } : undefined;
    if (result.status < 400) return undefined;
    return { code: result.body?.error_code ?? result.status, message: result.text.slice(0, 300) };
  } catch (error) {
    if (!(error instanceof Error) || error instanceof TypeError || error instanceof RangeError) throw error;
    return { message: error.message.slice(0, 300) };
  }
}

/** The ways in which a row is not true. */
async function faultsOf({ value, isRough, isSteps, code }: Row, probe: Probe, weir: TestWeir) {
  const margin = isRough ? Math.round(value * MARGIN) : 0;
  const [beyond, within] = [value + Math.max(1, margin), value - margin];
  const refusal = await refusalOf(() => probe(beyond, weir));
  if (!refusal) return [`is not refused at ${beyond}`];
  const early = await refusalOf(() => probe(within, weir));
  const namesLimit = new RegExp(`\\b${value}\\b`).test(refusal.message.replaceAll(',', ''));
  return [
    refusal.code !== code && `is refused with ${refusal.code}: ${refusal.message}`,
    isSteps && !namesLimit && `is not the limit in: ${refusal.message}`,
    early && `is refused at ${within}: ${early.message}`,
  ].filter(Boolean);
}

describe('docs/limits.md', () => {
  test('has a row for each probe, and a probe for each row', () => {
    const probed = Object.entries(PROBES).flatMap(([area, probes]) =>
      Object.keys(probes).map((it) => `${area}: ${it}`),
    );
    expect(ROWS.map(({ area, name }) => `${area}: ${name}`).sort()).toEqual(probed.sort());
  });

  test.each(Object.keys(PROBES))('is true of %s', async (area) => {
    const weir = await startWeir();
    for (const row of ROWS.filter((each) => each.area === area)) {
      const probe = PROBES[area]![row.name];
      expect.soft(probe ? await faultsOf(row, probe, weir) : ['has no probe'], row.name).toEqual([]);
    }
  });
});
