import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSamples } from '../../../functions/kafka/collect/exposition.ts';
import { seeded } from '../../support/seeds.ts';

const FAMILY = 'kafka_server_BrokerTopicMetrics_Count';

describe('readSamples', () => {
  it.each([
    [`${FAMILY}{name="BytesInPerSec"} 1.5E3`, 'brokertopicmetrics.bytesin', 'count'],
    [
      'kafka_server_brokertopicmetrics_count{name="BytesInPerSec",} 1500 1700000000',
      'brokertopicmetrics.bytesin',
      'count',
    ],
    ['kafka_server_brokertopicmetrics_bytesin_total 1500\r', 'brokertopicmetrics.bytesin', 'count'],
    ['kafka_network_RequestMetrics_999thPercentile{name="TotalTimeMs"} 1500', 'requestmetrics.totaltimems', '999'],
    ['kafka_network_requestmetrics_totaltimems{quantile="0.5"} 1500', 'requestmetrics.totaltimems', '50'],
  ])('reads %s', (line, bean, attribute) => {
    expect(readSamples(`# HELP ${FAMILY} 1\n${line}\n`)).toMatchObject([{ bean, attribute, value: 1500 }]);
  });

  it.each([' NaN', ' +Inf', '', ' ', '{name="a"}', '{name="a" 1', '{name=a} 1'])('takes %j for no value', (rest) => {
    expect(readSamples(FAMILY + rest)).toEqual([]);
  });

  it('finds a label whatever text the others hold', () => {
    const property = fc.property(fc.string(), fc.nat(), (noise, value) => {
      const line = `${FAMILY}{a="${noise.replace(/["\\]/g, '\\$&')}",name="BytesInPerSec",topic="t"} ${value}`;
      expect(readSamples(line)).toMatchObject([{ topic: 't', value }]);
    });
    fc.assert(property, seeded());
  });
});
