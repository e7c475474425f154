import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangeView } from '../../../functions/configs/changes/http.ts';
import { api } from '../../api/client.ts';
import { withQuery } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { Checkbox, ConfirmButton, Empty, Loaded, OlderLinks, Table, Time } from '../../components/index.ts';
import { Value } from './values.tsx';

const HISTORY_PATH = '/weir/v1/settings/history';
const PAGE_SIZE = 50;

export function History(): VNode {
  const [before] = useQueryParam('before');
  const history = useGet<ChangeView[]>(withQuery(HISTORY_PATH, { limit: PAGE_SIZE, before }));
  const empty = <Empty title="No changes">Each change to a setting is listed here, and can be reverted.</Empty>;

  return (
    <>
      <Loaded from={history} empty={empty}>
        {(changes) => (
          <Table
            label="Changes"
            rows={changes}
            rowKey={({ id }) => id}
            pageSize={PAGE_SIZE}
            columns={[
              { title: 'Change', cell: (change) => <Edits {...change} /> },
              { title: 'Author', cell: ({ author }) => author },
              { title: 'Time', optional: true, cell: ({ time }) => <Time at={time} /> },
              { title: 'Actions', kind: 'actions', cell: (change) => <Revert {...change} /> },
            ]}
          />
        )}
      </Loaded>
      <OlderLinks before={history.data?.[PAGE_SIZE - 1]?.id} />
    </>
  );
}

function Edits({ edits, reverts }: ChangeView): VNode {
  return (
    <>
      {edits.map(({ name, before, after }) => (
        <div key={name}>
          <strong class="mono">{name}</strong> <Value text={before} /> → <Value text={after} />
        </div>
      ))}
      {reverts !== null && <small class="muted">Reverts an earlier change</small>}
    </>
  );
}

function Revert(change: ChangeView): VNode {
  const [force, setForce] = useState(false);
  return (
    <ConfirmButton
      small
      label={`Revert change ${change.id}`}
      title="Revert this change?"
      explanation={
        <div class="stack">
          <Edits {...change} />
          <Checkbox label="Even if it has changed again since" value={force} onChange={setForce} />
        </div>
      }
      confirm="Revert"
      action={() => api.post(`${HISTORY_PATH}/${change.id}/revert?force=${force}`)}
      done="Reverted the change."
    >
      Revert
    </ConfirmButton>
  );
}
