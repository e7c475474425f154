import { describe, expect, it } from 'vitest';
import { checkingAnswers } from '../openapi/contract.ts';
import { startWeir } from '../support/weir.ts';
import { replaySteps, scenarioNames, stepsOf } from './recording.ts';

describe('the registry answers as Confluent did', () => {
  it.each(scenarioNames())('%s', async (name) => {
    const steps = stepsOf(name);
    expect(steps).not.toHaveLength(0);
    const weir = await startWeir();
    const atOddsWithOpenApi = checkingAnswers(weir);
    await replaySteps(weir, steps);
    expect(atOddsWithOpenApi).toEqual([]);
  });
});
