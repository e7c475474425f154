import type { LookupAddress } from 'node:dns';
import { metadataV9, TimeoutError } from '@platformatic/kafka';
import { type AddressPolicy, guardedLookup, type Resolver } from '../../platform/outbound/index.ts';
import { type Address, formatAddress } from '../clusters/cluster.ts';
import { KafkaRefusedError, KafkaUnreachableError } from '../errors.ts';
import { BROKER_TIMEOUT_MS } from '../limits.ts';
import type { Broker } from '../protocol.ts';
import { diagnose } from './diagnosis.ts';
import { circumstancesOf, Link, type Security } from './link.ts';

const ADDRESSES_TRIED_PER_HOST = 4;

export type Metadata = metadataV9.MetadataResponse;

export interface SessionOptions {
  readonly bootstrapServers: readonly Address[];
  readonly security: Security;
  readonly policy: AddressPolicy;
  /** Closes the session. */
  readonly deadline: AbortSignal;
  readonly resolve?: Resolver;
}

/**
 * The connections of one invocation to one cluster. It sends Kafka's requests itself, since the client's `Admin` fails
 * a whole call for one bad topic, and cannot address the cluster default or be stopped at a deadline.
 */
export class Session {
  readonly #options: SessionOptions;
  readonly #byAddress = new Map<string, Promise<Link>>();
  readonly #links: Link[] = [];
  #contact?: Promise<{ link: Link; brokers: Broker[] }>;

  constructor(options: SessionOptions) {
    this.#options = options;
    options.deadline.addEventListener('abort', () => this.#links.forEach((link) => link.close()));
  }

  /** The bootstrap server that answered first. */
  async anyBroker(): Promise<Link> {
    return (await this.#bootstrap()).link;
  }

  /** The live brokers, by ID. */
  async brokers(): Promise<Broker[]> {
    return (await this.#bootstrap()).brokers;
  }

  /** At the address that it advertises. */
  async broker(id: number): Promise<Link> {
    const broker = (await this.brokers()).find((each) => each.id === id);
    if (!broker) throw new KafkaRefusedError('UNKNOWN_BROKER', `No live broker has the ID ${id}.`);
    return this.#linkTo(broker);
  }

  /** Of every topic that Weir may describe. */
  async metadata(): Promise<Metadata> {
    return (await this.anyBroker()).send(metadataV9.api, null, false, false);
  }

  #bootstrap(): Promise<{ link: Link; brokers: Broker[] }> {
    return (this.#contact ??= firstToAnswer(this.#options.bootstrapServers, async (address) => {
      const link = await this.#linkTo(address);
      const { brokers } = await link.send(metadataV9.api, [], false, false);
      const byId = brokers.toSorted((a, b) => a.nodeId - b.nodeId);
      return {
        link,
        brokers: byId.map(({ nodeId, host, port, rack }) => ({ id: nodeId, host, port, rack: rack ?? null })),
      };
    }));
  }

  #linkTo(address: Address): Promise<Link> {
    const link = this.#byAddress.get(formatAddress(address)) ?? this.#dial(address);
    this.#byAddress.set(formatAddress(address), link);
    return link;
  }

  async #dial(address: Address): Promise<Link> {
    const { security, deadline } = this.#options;
    try {
      const ips = await this.#lookUp(address.host);
      if (deadline.aborted) throw new TimeoutError('The deadline has passed');
      return await firstToAnswer(ips.slice(0, ADDRESSES_TRIED_PER_HOST), (ip) => {
        const link = new Link(address, security);
        this.#links.push(link);
        return link.open(ip);
      });
    } catch (error) {
      throw diagnose(error, circumstancesOf(address, security));
    }
  }

  #lookUp(host: string): Promise<string[]> {
    const { policy, resolve: resolver } = this.#options;
    return new Promise((resolve, reject) => {
      const noAnswer = new KafkaUnreachableError('timeout', `DNS did not answer in time for ${host}.`);
      const timer = setTimeout(reject, BROKER_TIMEOUT_MS, noAnswer).unref();
      guardedLookup(policy, resolver)(host, { all: true }, (error, found) => {
        clearTimeout(timer);
        if (error) reject(error);
        else resolve((found as LookupAddress[]).map(({ address }) => address));
      });
    });
  }
}

const NO_ANSWER = new Set(['name', 'address', 'port', 'timeout']);

/** Tries all at once. If all fail, a refused password says more than a refused port, so that failure is thrown. */
async function firstToAnswer<Item, Result>(
  items: readonly Item[],
  attempt: (item: Item) => Promise<Result>,
): Promise<Result> {
  try {
    return await Promise.any(items.map(attempt));
  } catch (error) {
    const failures: unknown[] = error instanceof AggregateError ? error.errors : [error];
    throw (
      failures.find((each) => !(each instanceof KafkaUnreachableError && NO_ANSWER.has(each.obstacle))) ?? failures[0]
    );
  }
}
