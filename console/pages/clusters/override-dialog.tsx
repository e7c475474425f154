import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { Dialog, Form, TextArea, TextField, useDraft } from '../../components/index.ts';
import { configsPath, describeEntity, type Entity } from './model.ts';

interface Props {
  readonly cluster: string;
  readonly entity: Entity;
  /** Without one, the dialog asks what to set, and on what. */
  readonly setting?: { readonly name: string; readonly value: string | null };
  readonly onClose: () => void;
}

export function OverrideDialog({ cluster, entity, setting, onClose }: Props): VNode {
  const { draft, bind } = useDraft({
    entityName: entity.entityName ?? '',
    name: setting?.name ?? '',
    value: setting?.value ?? '',
  });

  async function save(): Promise<void> {
    const base = configsPath(cluster, { ...entity, entityName: draft.entityName.trim() || null });
    if (entity.entityType === 'topics' && draft.entityName.trim() === '') throw new Error('entityName is required.');
    await api.put(base + path`/${draft.name.trim()}`, { value: draft.value });
    onClose();
  }

  return (
    <Dialog title={setting ? `${describeEntity(entity)}: ${setting.name}` : 'Set a value'} onClose={onClose}>
      <Form submit="Save value" done="Value saved." onSubmit={save} onCancel={onClose}>
        {!setting && (
          <>
            {entity.entityType === 'topics' ? (
              <TextField label="Topic" required {...bind('entityName')} />
            ) : (
              <TextField
                label="Broker"
                hint="Leave it empty to set the default for all brokers."
                {...bind('entityName')}
              />
            )}
            <TextField label="Setting" mono required {...bind('name')} />
          </>
        )}
        {/* A password is never shown, so an empty field must not pass for its value. */}
        <TextArea
          label="Value"
          mono
          rows={2}
          required={setting?.value === null}
          hint="It takes effect with no restart."
          {...bind('value')}
        />
      </Form>
    </Dialog>
  );
}
