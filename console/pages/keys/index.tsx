import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { apiKey } from '../../api/key.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { useCaller } from '../../app/session.ts';
import type { View } from '../../app/view.ts';
import {
  Badge,
  Button,
  ConfirmButton,
  Empty,
  Loaded,
  Notice,
  Page,
  SearchBox,
  Table,
  Time,
} from '../../components/index.ts';
import { KEYS_PATH, NewKey } from './new-key.tsx';

interface Key {
  readonly id: string;
  readonly owner: string;
  readonly role: string;
  readonly subjectPrefix?: string;
  readonly createdAt: string;
  readonly createdBy: string;
}

export const views: readonly View[] = [{ path: 'keys', render: () => <Keys /> }];

function Keys(): VNode {
  const [isCreating, setCreating] = useState(false);
  const create = (
    <Button kind="primary" onClick={() => setCreating(true)}>
      New key
    </Button>
  );
  const empty = <Empty title="No keys">Give each application and each person a key of their own.</Empty>;

  return (
    <Page title="Keys" actions={create}>
      {apiKey.value === undefined && (
        <Notice>
          Keys are off, so every caller is an administrator. <code>weir local --auth</code> turns them on.
        </Notice>
      )}
      <Loaded from={useGet<Key[]>(KEYS_PATH)} empty={empty}>
        {(keys) => <KeyTable keys={keys} />}
      </Loaded>
      {isCreating && <NewKey onClose={() => setCreating(false)} />}
    </Page>
  );
}

function KeyTable({ keys }: { keys: readonly Key[] }): VNode {
  const { keyId } = useCaller();
  const [search, setSearch] = useQueryParam('q');
  const found = keys.filter(({ id, owner }) => `${id} ${owner}`.toLowerCase().includes(search.trim().toLowerCase()));

  return (
    <>
      <SearchBox label="Search by owner or ID" value={search} onChange={setSearch} />
      {found.length === 0 ? (
        <Empty title="No key matches" />
      ) : (
        <Table
          label="Keys"
          rows={found}
          rowKey={({ id }) => id}
          pageParam="page"
          columns={[
            {
              title: 'Owner',
              cell: ({ id, owner }) => (
                <>
                  {owner} {id === keyId && <Badge tone="info">You</Badge>}
                </>
              ),
            },
            { title: 'ID', optional: true, cell: ({ id }) => <code>{id}</code> },
            { title: 'Role', cell: ({ role }) => role },
            { title: 'Subjects', cell: ({ subjectPrefix }) => (subjectPrefix ? <code>{subjectPrefix}*</code> : 'All') },
            { title: 'Created', optional: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
            { title: 'By', optional: true, cell: ({ createdBy }) => createdBy },
            { title: 'Actions', kind: 'actions', cell: (key) => <Revoke {...key} isOwn={key.id === keyId} /> },
          ]}
        />
      )}
    </>
  );
}

function Revoke({ id, owner, isOwn }: Key & { isOwn: boolean }): VNode {
  return (
    <ConfirmButton
      small
      kind="danger"
      label={`Revoke ${id}`}
      title={`Revoke this key of ${owner}?`}
      explanation={`${id} stops working within 20 seconds, for good.${isOwn ? ' You are signed in with it.' : ''}`}
      typeToConfirm={isOwn ? id : undefined}
      confirm="Revoke"
      action={() => api.delete(path`/weir/v1/keys/${id}`)}
      done={`Revoked ${id}.`}
    >
      Revoke
    </ConfirmButton>
  );
}
