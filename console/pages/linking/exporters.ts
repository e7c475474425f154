import type { Definition, State } from '../../../functions/exporters/exporter.ts';
import type { Change } from '../../../functions/registry/change.ts';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { type Resource, useLoad } from '../../api/use-load.ts';

export const URL_PROPERTY = 'schema.registry.url';

const REFRESH = { refreshMs: 5000 };

export interface ExporterSetup extends Definition {
  readonly name: string;
  readonly config: Readonly<Record<string, string>>;
}

interface Status {
  readonly state: State;
  readonly offset: number;
  readonly ts: number;
  readonly trace: string;
}

export interface Exporter extends ExporterSetup, Status {
  /** The changes that it has yet to deal with, whether or not it will export them. */
  readonly lag: number;
}

export const exporterHref = (name: string): string => path`linking/exporters/${name}`;

async function readHead(): Promise<number> {
  const [last] = await api.get<Change[]>('/weir/v1/changes?limit=1');
  return last?.sequence ?? 0;
}

async function readExporter(name: string, head: number): Promise<Exporter> {
  const [setup, status] = await Promise.all([
    api.get<ExporterSetup>(path`/exporters/${name}`),
    api.get<Status>(path`/exporters/${name}/status`),
  ]);
  return { ...setup, ...status, lag: Math.max(0, head - status.offset) };
}

export function useExporter(name: string): Resource<Exporter> {
  return useLoad(name, async () => readExporter(name, await readHead()), REFRESH);
}

export function useExporters({ refreshMs } = REFRESH): Resource<Exporter[]> {
  async function readAll(): Promise<Exporter[]> {
    const [names, head] = await Promise.all([api.get<string[]>('/exporters'), readHead()]);
    return Promise.all(names.map((name) => readExporter(name, head)));
  }
  return useLoad('exporters', readAll, { refreshMs });
}
