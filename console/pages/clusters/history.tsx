import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangeView } from '../../../functions/configs/changes/http.ts';
import { api } from '../../api/client.ts';
import { path, withQuery } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import { Checkbox, ConfirmButton, Empty, Loaded, OlderLinks, Table, Time } from '../../components/index.ts';
import { describeEntity } from './model.ts';
import { EntityLink, Value } from './value-table.tsx';

const PAGE = 50;

export function History({ cluster }: { cluster: string }): VNode {
  const base = path`/weir/v1/configs/${cluster}/history`;
  const changes = useGet<ChangeView[]>(withQuery(base, { limit: PAGE, before: useQueryParam('before')[0] }));
  const isOperator = useMay('operator');
  const empty = <Empty title="No changes">Each change to a broker or topic is listed here, and can be reverted.</Empty>;

  return (
    <>
      <Loaded from={changes} empty={empty}>
        {(rows) => (
          <Table
            label="Changes"
            rows={rows}
            rowKey={({ id }) => id}
            columns={[
              { title: 'Set on', cell: (change) => <EntityLink cluster={cluster} entity={change} /> },
              {
                title: 'Change',
                cell: ({ id, edits, reverts }) => (
                  <>
                    {edits.map(({ name, before, after }) => (
                      <div key={name}>
                        <strong class="mono wrapping">{name}</strong> <Value of={before} /> → <Value of={after} />
                      </div>
                    ))}
                    <small class="muted">
                      Change {id}
                      {reverts !== null && `, which reverts ${reverts}`}
                    </small>
                  </>
                ),
              },
              { title: 'Author', optional: true, cell: ({ author }) => author },
              { title: 'Time', optional: true, cell: ({ time }) => <Time at={time} /> },
              isOperator && {
                title: 'Actions',
                kind: 'actions',
                cell: (change) => <Revert base={base} change={change} />,
              },
            ]}
          />
        )}
      </Loaded>
      <OlderLinks before={changes.data?.[PAGE - 1]?.id} />
    </>
  );
}

function Revert({ base, change }: { base: string; change: ChangeView }): VNode {
  const [force, setForce] = useState(false);
  const explanation = (
    <div class="stack">
      {change.edits.map(({ name, before }) => (
        <p key={name}>
          {describeEntity(change)}: <code>{name}</code> goes back to <Value of={before} absent="having no override" />.
        </p>
      ))}
      <Checkbox label="Even if it has changed again since" value={force} onChange={setForce} />
    </div>
  );
  return (
    <ConfirmButton
      small
      label={`Revert change ${change.id}`}
      title={`Revert change ${change.id}?`}
      explanation={explanation}
      confirm="Revert"
      done="Reverted the change."
      action={() => api.post(withQuery(`${base}/${change.id}/revert`, { force }))}
    >
      Revert
    </ConfirmButton>
  );
}
