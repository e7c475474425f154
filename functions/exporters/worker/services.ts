import type { OutboundClient } from '../../platform/outbound/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Invocation } from '../../platform/worker.ts';
import type { ChangeFeed, RegistryReader } from '../../registry/index.ts';
import type { ExporterStore } from '../store.ts';

/** What one invocation of the worker works with. */
export interface Services extends Invocation {
  readonly runtime: Runtime;
  readonly store: ExporterStore;
  readonly feed: ChangeFeed;
  readonly source: RegistryReader;
  readonly outbound: OutboundClient;
}
