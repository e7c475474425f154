import { describe, expect, it } from 'vitest';
import { startWeir } from '../support/weir.ts';
import { replaySteps, scenarioNames, stepsOf } from './recording.ts';

describe('the registry answers as Confluent did', () => {
  it.each(scenarioNames())('%s', async (name) => {
    const steps = stepsOf(name);
    expect(steps).not.toHaveLength(0);
    await replaySteps(await startWeir(), steps);
  });
});
