import { type Cluster, findCluster } from '../../kafka/index.ts';
import { HttpError, quote } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { Brokers } from '../brokers.ts';
import { Reader } from '../read/reader.ts';
import { EntityStore } from '../store.ts';
import { Editor } from '../write/editor.ts';

export interface Services {
  readonly store: EntityStore;
  readonly brokers: Brokers;
  readonly reader: Reader;
  readonly editor: Editor;
  readonly requireCluster: (id: string) => Promise<Cluster>;
}

export function servicesOf(runtime: Runtime): Services {
  const store = new EntityStore(runtime);
  const brokers = new Brokers(runtime, store);
  return {
    store,
    brokers,
    reader: new Reader(store, brokers),
    editor: new Editor(runtime, store, brokers),
    async requireCluster(id) {
      const cluster = await findCluster(runtime, id);
      if (!cluster) throw new HttpError(404, `There is no cluster ${quote(id)}. PUT /weir/v1/clusters/ID names one.`);
      return cluster;
    },
  };
}
