import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useMay } from '../../app/session.ts';
import { Badge, Button, ConfirmButton, SettingName, Table } from '../../components/index.ts';
import { configsPath, describeEntity, type Entity, entityHref } from './model.ts';
import { OverrideDialog } from './override-dialog.tsx';

const SOURCES = new Map([
  ['DYNAMIC_TOPIC_CONFIG', 'Topic override'],
  ['DYNAMIC_BROKER_CONFIG', 'Broker override'],
  ['DYNAMIC_DEFAULT_BROKER_CONFIG', 'Cluster default'],
  ['STATIC_BROKER_CONFIG', 'server.properties'],
  ['DEFAULT_CONFIG', 'Kafka default'],
]);

/** A number that is split over two lines reads as two. */
const KAFKA_LONG = /^-?\d{1,19}$/;

interface Synonym {
  readonly name: string;
  readonly value: string | null;
  readonly source: string;
}

export interface Entry extends Synonym {
  readonly broker_id?: number;
  readonly topic_name?: string;
  readonly is_read_only: boolean;
  readonly is_sensitive: boolean;
  readonly synonyms: readonly Synonym[];
}

function entityOf({ topic_name: topic, broker_id: broker }: Entry): Entity {
  if (topic !== undefined) return { entityType: 'topics', entityName: topic };
  return { entityType: 'brokers', entityName: broker === undefined ? null : `${broker}` };
}

/** Whether the value is set on the entity itself, and so can be removed from it. */
export function isOverride({ topic_name: topic, broker_id: broker, source }: Entry): boolean {
  if (topic !== undefined) return source === 'DYNAMIC_TOPIC_CONFIG';
  return source === (broker === undefined ? 'DYNAMIC_DEFAULT_BROKER_CONFIG' : 'DYNAMIC_BROKER_CONFIG');
}

const describeSource = (source: string): string => SOURCES.get(source) ?? source;

export function Value({ of, absent = 'not set' }: { of: string | null; absent?: string }): VNode {
  if (!of) return <span class="muted">{of === null ? absent : 'empty'}</span>;
  return <code class={KAFKA_LONG.test(of) ? 'wrap unbroken' : 'wrapping'}>{of}</code>;
}

interface Props {
  readonly cluster: string;
  readonly entries: readonly Entry[];
  readonly showsEntity: boolean;
}

export function ValueTable({ cluster, entries, showsEntity }: Props): VNode {
  const [edited, setEdited] = useState<Entry>();
  const isOperator = useMay('operator');

  return (
    <>
      <Table
        label="Values"
        rows={entries}
        pageSize={25}
        pageParam="page"
        rowKey={(entry) => `${entityOf(entry).entityName} ${entry.name}`}
        columns={[
          {
            title: 'Setting',
            cell: (entry) => (
              <>
                <SettingName name={entry.name} />
                {showsEntity && (
                  <small>
                    <EntityLink cluster={cluster} entity={entityOf(entry)} />
                  </small>
                )}
              </>
            ),
          },
          {
            title: 'Value',
            cell: ({ value, is_sensitive: isSecret, source }) => (
              <>
                <Value of={value} absent={isSecret && source !== 'DEFAULT_CONFIG' ? 'hidden' : undefined} />
                <small class="muted phone-only">{describeSource(source)}</small>
              </>
            ),
          },
          { title: 'Source', optional: true, cell: (entry) => <Source entry={entry} /> },
          isOperator && {
            title: 'Actions',
            kind: 'actions',
            cell: (entry) => (
              <>
                {isOverride(entry) && <RemoveButton cluster={cluster} entry={entry} />}
                {entry.is_read_only ? (
                  <small class="muted">Read-only</small>
                ) : (
                  <Button small label={`Change ${entry.name}`} onClick={() => setEdited(entry)}>
                    Change
                  </Button>
                )}
              </>
            ),
          },
        ]}
      />
      {edited && (
        <OverrideDialog
          cluster={cluster}
          entity={entityOf(edited)}
          setting={edited}
          onClose={() => setEdited(undefined)}
        />
      )}
    </>
  );
}

export function EntityLink({ cluster, entity }: { cluster: string; entity: Entity }): VNode {
  return <a href={entityHref(cluster, entity)}>{describeEntity(entity)}</a>;
}

/** Where the value comes from, and the one that it hides. */
function Source({ entry }: { entry: Entry }): VNode {
  const hidden = entry.synonyms.find(({ source }) => source !== entry.source);
  return (
    <>
      <Badge tone={entry.source.startsWith('DYNAMIC') ? 'info' : 'neutral'}>{describeSource(entry.source)}</Badge>
      {hidden?.value && (
        <small class="muted">
          over {hidden.name === entry.name ? hidden.value : `${hidden.name}=${hidden.value}`} (
          {describeSource(hidden.source)})
        </small>
      )}
    </>
  );
}

function RemoveButton({ cluster, entry }: { cluster: string; entry: Entry }): VNode {
  const entity = entityOf(entry);
  return (
    <ConfirmButton
      small
      kind="danger"
      label={`Remove the override of ${entry.name}`}
      title={`Remove the override of ${entry.name}?`}
      explanation={`${describeEntity(entity)} will take the value of the next source. History can revert this.`}
      confirm="Remove"
      done="Override removed."
      action={() => api.delete(configsPath(cluster, entity) + path`/${entry.name}`)}
    >
      Remove
    </ConfirmButton>
  );
}
