import * as z from 'zod/mini';
import type { SeriesName } from '../../functions/metrics/index.ts';
import type { RegistryClient } from '../client.ts';
import { expectSame, post } from './probe.ts';

/** A push answers 200 even when it refuses its items. */
export async function pushPoint(api: RegistryClient, series: SeriesName, time: number, value: number): Promise<void> {
  const items = [{ ...series, datapoints: { [time]: value } }];
  const report = await post(api, '/collection/metrics', items, z.object({ 'Error Messages': z.array(z.string()) }));
  expectSame("The push's errors", report['Error Messages'], []);
}
