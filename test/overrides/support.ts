import { expect } from 'vitest';
import { findSetting } from '../../functions/overrides/catalogue/names.ts';
import { OWN_SOURCE } from '../../functions/overrides/entity.ts';
import type { LocalOptions } from '../../local/index.ts';
import { putCluster } from '../kafka/support.ts';
import type { Client } from '../support/http.ts';
import { type Interceptor, startWeir, type TestWeir } from '../support/weir.ts';

export const DEFAULTS = '/v3/clusters/c/broker-configs';
export const BROKER = '/v3/clusters/c/brokers/0/configs';
export const TOPIC = '/v3/clusters/c/topics/orders/configs';
export const HISTORY = '/weir/v1/configs/c/history';

/** With the cluster `c`, which names no brokers. */
export async function startWithCluster(staticConfig = {}, options: Partial<LocalOptions> = {}) {
  const weir = await startWeir(options);
  await putCluster(weir, 'c', { staticConfig });
  return weir;
}

/** Null deletes. */
export function alter(client: Client, base: string, values: Record<string, string | null>, flags = {}) {
  const data = Object.entries(values).map(([name, value]) =>
    value === null ? { name, operation: 'DELETE' } : { name, value },
  );
  return client.post(`${base}:alter`, { data, ...flags });
}

export async function set(...args: Parameters<typeof alter>) {
  const { status, text } = await alter(...args);
  expect(status, text).toBe(204);
}

export async function inForce(weir: TestWeir, base: string, name: string) {
  const { value, source } = (await weir.get(`${base}/${name}`)).body;
  return `${value} ${source}`;
}

export const historyOf = async (weir: TestWeir, query = '') => (await weir.get(`${HISTORY}${query}`)).body;

export async function differencesOf(weir: TestWeir) {
  const { differences } = (await weir.get('/weir/v1/configs/c/drift')).body;
  return differences.map(({ name, state }) => `${name} ${state}`);
}

export async function configLeads(weir: TestWeir) {
  await weir.settle();
  const page = async (number: number) => (await weir.get(`/leads?page=${number}`)).body;
  const { num_pages } = await page(1);
  const pages = await Promise.all(Array.from({ length: num_pages }, (_, i) => page(i + 1)));
  return pages.flatMap(({ leads }) => leads).filter(({ source_group }) => source_group === 'configs');
}

/**
 * Answers in the Kafka worker's place for broker 0 and the topic `orders`, so that a test can fail any step. The
 * interop tests cover the worker and real brokers.
 */
export class SimulatedBrokers {
  readonly overrides = new Map(['cluster-default', '0', 'orders'].map((key) => [key, new Map<string, string>()]));
  isDown = false;
  refusal?: string;
  /** Makes the next change, and loses the answer. */
  losesAnswer = false;
  /** For every other AWS call. */
  interceptor?: Interceptor;

  static async connect(weir: TestWeir, prepare?: (brokers: SimulatedBrokers) => void) {
    const brokers = new SimulatedBrokers();
    prepare?.(brokers);
    weir.intercept(async (call, next, name) =>
      call.service === 'lambda'
        ? { status: 200, body: JSON.stringify(brokers.#answer(JSON.parse(String(call.input.Payload)))) }
        : (brokers.interceptor?.(call, next, name) ?? next(call)),
    );
    await putCluster(weir, 'c', { bootstrapServers: '127.0.0.1:9092' });
    await weir.settle();
    return brokers;
  }

  on = (key: string) => Object.fromEntries(this.overrides.get(key)!);

  #answer({ operation, resources, resource, changes, validateOnly }) {
    const silence = (mayHaveApplied) => ({
      kind: 'unreachable',
      obstacle: 'timeout',
      message: 'Silent.',
      mayHaveApplied,
    });
    if (this.isDown) return silence(false);
    if (operation === 'describeConfigs') return { kind: 'done', result: resources.map((each) => this.#describe(each)) };
    if (operation !== 'alterConfigs')
      return { kind: 'done', result: { brokers: [{ id: 0 }], topics: [{ name: 'orders' }] } };
    if (this.refusal) return { kind: 'refused', reason: 'INVALID_CONFIG', message: this.refusal };

    const values = this.#valuesOf(resource)!;
    for (const { name, value } of validateOnly ? [] : changes) {
      if (value === null) values.delete(name);
      else values.set(name, value);
    }
    const reply = this.losesAnswer ? silence(true) : { kind: 'done' };
    this.losesAnswer = false;
    return reply;
  }

  #valuesOf = ({ type, id, name }) => this.overrides.get(`${id ?? name ?? type}`);

  #describe(resource) {
    const values = this.#valuesOf(resource);
    if (!values) return null;
    return [...values].map(([name, value]) => {
      const type = findSetting(resource.type === 'topic' ? 'topic' : 'broker', name)?.definition.type ?? 'UNKNOWN';
      const isSensitive = type === 'PASSWORD' || type === 'UNKNOWN';
      const own = { name, value: isSensitive ? null : value, source: OWN_SOURCE[resource.type] };
      return { ...own, type, isSensitive, isReadOnly: false, synonyms: [own] };
    });
  }
}
