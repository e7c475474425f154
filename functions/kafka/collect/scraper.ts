import { mapConcurrently } from '../../platform/async.ts';
import { OutboundClient, OutboundError } from '../../platform/outbound/index.ts';
import { oncePerRuntime } from '../../platform/runtime.ts';
import type { Visit } from '../client/visit.ts';
import { type ExporterEndpoint, formatAddress, type PrometheusSource } from '../clusters/cluster.ts';
import type { Findings } from '../findings.ts';
import { MAX_SCRAPE_BYTES, SCRAPE_TIMEOUT_MS } from '../limits.ts';
import type { Broker } from '../protocol.ts';
import { readSamples, type Sample } from './exposition.ts';

const SCRAPES_IN_FLIGHT = 12;

const clientOf = oncePerRuntime(() => new OutboundClient());

export interface Scrape extends ExporterEndpoint {
  /** Undefined if the scrape failed. */
  readonly samples: readonly Sample[] | undefined;
}

/** Scrapes every endpoint that is named, and at `port` each live broker that has none. */
export function scrapeAll(
  visit: Visit,
  { port, endpoints = [], ca }: PrometheusSource,
  brokers: readonly Broker[],
  findings: Findings,
): Promise<Scrape[]> {
  const all = [...endpoints];
  for (const { id, host } of brokers.filter((each) => !endpoints.some(({ broker }) => broker === each.id))) {
    if (port === undefined)
      findings.add('prometheus', `Broker ${id} has no exporter endpoint, so topics get no rates.`);
    else all.push({ broker: id, url: `http://${formatAddress({ host, port })}/metrics` });
  }
  return mapConcurrently(all, SCRAPES_IN_FLIGHT, async (endpoint) => {
    const result = await scrape(visit, endpoint.url, ca);
    if (typeof result !== 'string') return { ...endpoint, samples: result };
    const owner = endpoint.broker === undefined ? 'a controller' : `broker ${endpoint.broker}`;
    findings.add('prometheus', `The exporter of ${owner} was not read: ${result}`);
    return { ...endpoint, samples: undefined };
  });
}

/** The samples, or a sentence that says why there are none. */
async function scrape({ runtime, policy, deadline }: Visit, url: string, ca?: string): Promise<Sample[] | string> {
  try {
    const { status, body } = await clientOf(runtime).send({
      method: 'GET',
      url,
      policy,
      headers: { accept: 'text/plain' },
      tls: { ca },
      timeoutMs: SCRAPE_TIMEOUT_MS,
      maxReplyBytes: MAX_SCRAPE_BYTES,
      signal: deadline,
    });
    const { host } = new URL(url);
    if (status !== 200) return `${host} answered with status ${status}.`;
    const samples = readSamples(body);
    return samples.length > 0 ? samples : `${host} has no Kafka metric under a name that Weir knows.`;
  } catch (error) {
    if (error instanceof OutboundError) return error.message;
    throw error;
  }
}
