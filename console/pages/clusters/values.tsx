import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { path, withQuery } from '../../api/paths.ts';
import { useGet, useLoad } from '../../api/use-load.ts';
import { navigate, useQueryParam } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import type { SeriesName } from '../../chart/expression.ts';
import { Button, Empty, Loaded, SearchBox, Section, TextField } from '../../components/index.ts';
import { OverrideDialog } from './override-dialog.tsx';
import { configsPath, describeEntity, type Entity, entityHref, type Family } from './model.ts';
import { type Entry, isOverride, ValueTable } from './value-table.tsx';

interface Props {
  readonly cluster: string;
  readonly family: Family;
}

/** Every override of the brokers or of the topics or, with `name` in the URL, every value of one. */
export function Values({ cluster, family }: Props): VNode {
  const [name] = useQueryParam('name');
  const [search, setSearch] = useQueryParam('q');
  const [isAdding, setAdding] = useState(false);
  const entity: Entity = { entityType: family, entityName: name || null };
  const entries = useLoad(name, () => (name ? listAt(configsPath(cluster, entity)) : loadOverrides(cluster, family)));
  const noun = family === 'topics' ? 'topic' : 'broker';
  const add = useMay('operator') && (
    <Button kind="primary" onClick={() => setAdding(true)}>
      Set a value
    </Button>
  );
  const empty = (
    <Empty title="No overrides">Every {noun} has the values of server.properties and Kafka’s defaults.</Empty>
  );

  return (
    <>
      <Picker key={name} cluster={cluster} family={family} name={name} />
      <Section
        title={name ? describeEntity(entity) : 'Overrides'}
        description={name ? 'The values in force, with overrides first.' : `Open a ${noun} to see all its values.`}
        actions={add}
      >
        <Loaded from={entries} empty={empty}>
          {(all) => {
            const rows = all
              .filter((entry) => entry.name.includes(search.trim().toLowerCase()))
              .sort((a, b) => rankOf(a) - rankOf(b));
            return (
              <>
                <SearchBox label="Search settings" value={search} onChange={setSearch} />
                {rows.length === 0 ? (
                  <Empty title="No setting matches the search" />
                ) : (
                  <ValueTable cluster={cluster} entries={rows} showsEntity={!name} />
                )}
              </>
            );
          }}
        </Loaded>
      </Section>
      {isAdding && <OverrideDialog cluster={cluster} entity={entity} onClose={() => setAdding(false)} />}
    </>
  );
}

const rankOf = (entry: Entry): number => (isOverride(entry) ? 0 : entry.source === 'DEFAULT_CONFIG' ? 2 : 1);

const listAt = async (at: string): Promise<Entry[]> => (await api.get<{ data: Entry[] }>(at)).data;

async function loadOverrides(cluster: string, family: Family): Promise<Entry[]> {
  const own = listAt(path`/v3/clusters/${cluster}/${family}/-/configs?dynamic=true`);
  const defaults = family === 'brokers' ? listAt(configsPath(cluster, { entityType: family, entityName: null })) : [];
  return (await Promise.all([defaults, own])).flat();
}

/** No route lists topics or brokers, so the suggestions are those that have had metrics. */
function Picker({ cluster, family, name }: Props & { name: string }): VNode {
  const [typed, setTyped] = useState(name);
  const [tag, metric] = family === 'topics' ? ['topic', 'out_of_sync_replicas'] : ['broker', 'bytes_in'];
  const seen = useGet<SeriesName[]>(withQuery('/metrics/series', { scope: `kafka.${tag}`, metric })).data ?? [];
  const suggestions = seen.filter(({ tags }) => tags.cluster === cluster).flatMap(({ tags }) => tags[tag] ?? []);
  const show = (entityName: string): void => navigate(entityHref(cluster, { entityType: family, entityName }));

  function open(event: Event): void {
    event.preventDefault();
    show(typed.trim());
  }

  return (
    <form class="row" onSubmit={open}>
      <TextField
        label={family === 'topics' ? 'Topic' : 'Broker'}
        required
        suggestions={[...new Set(suggestions)]}
        value={typed}
        onChange={setTyped}
      />
      <Button type="submit">Open</Button>
      {name && <Button onClick={() => show('')}>All overrides</Button>}
    </form>
  );
}
