import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import {
  ActionButton,
  Badge,
  Button,
  Dialog,
  Empty,
  Facts,
  Form,
  Loaded,
  SearchBox,
  SettingName,
  Select,
  Table,
  TextField,
} from '../../components/index.ts';

const SOURCES = { DYNAMIC: 'Set here', STATIC: 'Deployed', DEFAULT: 'Default' };

interface Layer {
  readonly source: keyof typeof SOURCES;
  readonly value: string;
  readonly changedBy?: string;
}

interface Setting extends Layer {
  readonly name: string;
  readonly description: string;
  readonly expects: string;
  /** The one in force first. */
  readonly layers: readonly Layer[];
}

export function Value({ text }: { text: string | null }): VNode {
  return text ? <code class="wrap">{text}</code> : <span class="muted">{text === null ? 'not set' : 'empty'}</span>;
}

export function Values(): VNode {
  const [search, setSearch] = useQueryParam('q');
  const [editing, setEditing] = useState<Setting>();
  const matches = ({ name, description }: Setting): boolean =>
    `${name} ${description}`.toLowerCase().includes(search.trim().toLowerCase());

  return (
    <>
      <SearchBox label="Search settings" value={search} onChange={setSearch} />
      <Loaded from={useGet<Setting[]>('/weir/v1/settings')}>
        {(all) =>
          all.some(matches) ? (
            <SettingTable settings={all.filter(matches)} onEdit={setEditing} />
          ) : (
            <Empty title="No setting matches" />
          )
        }
      </Loaded>
      {editing && <EditSetting setting={editing} onClose={() => setEditing(undefined)} />}
    </>
  );
}

function SettingTable({
  settings,
  onEdit,
}: {
  settings: readonly Setting[];
  onEdit: (setting: Setting) => void;
}): VNode {
  return (
    <Table
      label="Settings"
      rows={settings}
      rowKey={({ name }) => name}
      columns={[
        {
          title: 'Setting',
          cell: ({ name, description }) => (
            <>
              <strong>
                <SettingName name={name} />
              </strong>
              <small class="muted">{description}</small>
            </>
          ),
        },
        { title: 'Value', cell: ({ value }) => <Value text={value} /> },
        {
          title: 'Source',
          optional: true,
          cell: ({ source }) =>
            source === 'DEFAULT' ? (
              <span class="muted">{SOURCES[source]}</span>
            ) : (
              <Badge tone={source === 'DYNAMIC' ? 'info' : 'neutral'}>{SOURCES[source]}</Badge>
            ),
        },
        {
          title: 'Actions',
          kind: 'actions',
          cell: (setting) => (
            <Button small label={`Edit ${setting.name}`} onClick={() => onEdit(setting)}>
              Edit
            </Button>
          ),
        },
      ]}
    />
  );
}

function EditSetting({ setting, onClose }: { setting: Setting; onClose: () => void }): VNode {
  const { name, description, expects, source, layers } = setting;
  const [value, setValue] = useState(setting.value);
  const route = path`/weir/v1/settings/${name}`;
  const field = { label: 'Value', value, onChange: setValue };
  const unset = source === 'DYNAMIC' && (
    <ActionButton action={() => api.delete(route).then(onClose)} done={`Removed the override of ${name}.`}>
      Remove override
    </ActionButton>
  );

  return (
    <Dialog title={name} onClose={onClose}>
      <p class="muted">{description}</p>
      <Form
        submit="Save"
        onSubmit={() => api.put(route, { value }).then(onClose)}
        onCancel={onClose}
        done={`Saved ${name}.`}
        actions={unset}
      >
        {expects === 'true or false' ? (
          <Select {...field} value={value.toLowerCase()} options={['true', 'false']} />
        ) : (
          <TextField {...field} hint={`It must be ${expects}.`} mono />
        )}
        <Facts
          of={layers.map((layer) => [
            SOURCES[layer.source],
            <>
              <Value text={layer.value} /> {layer.changedBy && <span class="muted">by {layer.changedBy}</span>}
            </>,
          ])}
        />
      </Form>
    </Dialog>
  );
}
