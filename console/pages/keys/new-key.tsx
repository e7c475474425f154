import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Role, ROLES } from '../../../functions/platform/caller.ts';
import { api } from '../../api/client.ts';
import { Button, CopyButton, Dialog, Form, Notice, Select, TextField, useDraft } from '../../components/index.ts';

export const KEYS_PATH = '/weir/v1/keys';

const POWERS: Readonly<Record<Role, string>> = {
  reader: 'Reads schemas, alerts and metrics. For consumers.',
  writer: 'Also registers schemas and saves alerts. For producers and pipelines.',
  admin: 'Also deletes permanently, sets modes and runs exporters. With no prefix, it manages settings and keys.',
};

export function NewKey({ onClose }: { onClose: () => void }): VNode {
  const { draft, bind } = useDraft({ owner: '', role: 'reader' as Role, subjectPrefix: '' });
  const [made, setMade] = useState<string>();

  async function create(): Promise<void> {
    const body = { ...draft, subjectPrefix: draft.subjectPrefix || undefined };
    const { id, secret } = await api.post<{ id: string; secret: string }>(KEYS_PATH, body);
    setMade(`${id}:${secret}`);
  }

  return (
    <Dialog title="New key" onClose={onClose}>
      {made ? (
        <>
          <Notice tone="warning">Copy the key now. Weir keeps only a hash, and cannot show it again.</Notice>
          <pre>{made}</pre>
          <div class="row">
            <CopyButton text={made}>Copy key</CopyButton>
            <Button small onClick={onClose}>
              Done
            </Button>
          </div>
        </>
      ) : (
        <Form submit="Create key" onSubmit={create} onCancel={onClose}>
          <TextField label="Owner" hint="Recorded as the author of its changes." required {...bind('owner')} />
          <Select label="Role" options={ROLES} hint={POWERS[draft.role]} {...bind('role')} />
          <TextField
            label="Subject prefix"
            hint="Optional. Limits it to subjects that start so, such as orders- or :.eu:."
            mono
            {...bind('subjectPrefix')}
          />
        </Form>
      )}
    </Dialog>
  );
}
