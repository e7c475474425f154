import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { path, withQuery } from '../../api/paths.ts';
import { LIVE, useGet } from '../../api/use-load.ts';
import { setQuery, useQueryParam } from '../../app/location.ts';
import {
  Badge,
  Button,
  capitalize,
  Checkbox,
  ConfirmButton,
  count,
  Empty,
  Loaded,
  Select,
  Table,
  Time,
  type Tone,
} from '../../components/index.ts';
import { Frame } from './frame.tsx';

const DELIVERIES = '/weir/v1/deliveries';
const PAGE = 50;
const TONES = new Map<string, Tone>([
  ['failed', 'bad'],
  ['retrying', 'warning'],
  ['waiting', 'info'],
  ['sent', 'good'],
  ['stopped', 'neutral'],
]);
const CHANNELS = new Map([
  ['mail', 'Email'],
  ['pagerduty', 'PagerDuty'],
]);
const KINDS = new Map([
  ['alert', 'Alert'],
  ['all-clear', 'All clear'],
  ['vanished', 'The series stopped reporting'],
  ['closed', 'Closed: no longer watched'],
  ['missing-data', 'No data'],
  ['test', 'Test message'],
  ['confirmation', 'Request to confirm the address'],
  ['digest', 'Digest'],
]);

interface Delivery {
  readonly id: string;
  readonly channel: string;
  readonly kind: string;
  readonly target: string;
  readonly state: string;
  readonly createdAt: string;
  readonly nextAttemptAt: string | null;
  readonly attemptCount: number;
  readonly attempts: readonly { readonly failure: { readonly reason: string } | null }[];
}

export function Deliveries(): VNode {
  const [state] = useQueryParam('state', 'failed');
  const [before, setBefore] = useQueryParam('before');
  const query = { state: state === 'all' ? undefined : state, before, limit: PAGE };
  const deliveries = useGet<Delivery[]>(withQuery(DELIVERIES, query), LIVE);
  const last = deliveries.data?.[PAGE - 1];
  const empty = (
    <Empty title={state === 'all' ? 'No deliveries' : `No ${state} deliveries`}>
      Every message of an action, a metric alert or a digest is listed here. One that has failed can be sent again.
    </Empty>
  );

  return (
    <Frame>
      <div class="row">
        <Select
          label="State"
          options={[...TONES.keys(), 'all'].map((each) => [each, capitalize(each)] as const)}
          value={state}
          onChange={(chosen) => setQuery({ state: chosen, before: undefined })}
        />
      </div>
      <Loaded from={deliveries} empty={empty}>
        {(rows) => <List deliveries={rows} />}
      </Loaded>
      <div class="row">
        {before && <Button onClick={() => setBefore('')}>Newest</Button>}
        {last && <Button onClick={() => setBefore(last.id)}>Older</Button>}
      </div>
    </Frame>
  );
}

function List({ deliveries }: { deliveries: readonly Delivery[] }): VNode {
  return (
    <Table
      label="Deliveries"
      rows={deliveries}
      rowKey={({ id }) => id}
      columns={[
        {
          title: 'To',
          cell: ({ target, channel, kind }) => (
            <>
              {target}
              <small class="muted">
                {CHANNELS.get(channel) ?? capitalize(channel)} · {KINDS.get(kind) ?? kind}
              </small>
            </>
          ),
        },
        { title: 'Created', optional: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
        { title: 'State', cell: (delivery) => <State delivery={delivery} /> },
        {
          title: 'Actions',
          kind: 'actions',
          cell: (delivery) => delivery.state === 'failed' && <Retry delivery={delivery} />,
        },
      ]}
    />
  );
}

function Retry({ delivery: { id, target } }: { delivery: Delivery }): VNode {
  const [force, setForce] = useState(false);
  return (
    <ConfirmButton
      small
      label={`Retry the message to ${target}`}
      title={`Send the message to ${target} again?`}
      explanation={
        <Checkbox
          label="Even if a later message about the same problem has been sent"
          value={force}
          onChange={setForce}
        />
      }
      confirm="Retry"
      done="The message is on its way again."
      action={() => api.post(withQuery(DELIVERIES + path`/${id}/retry`, { force }))}
    >
      Retry
    </ConfirmButton>
  );
}

function State({ delivery: { state, attempts, attemptCount, nextAttemptAt } }: { delivery: Delivery }): VNode {
  const failure = attempts.at(-1)?.failure;
  return (
    <>
      <Badge tone={TONES.get(state)}>{capitalize(state)}</Badge>
      {failure && (
        <small class="muted">
          After {count(attemptCount, 'attempt')}: {failure.reason}
        </small>
      )}
      {nextAttemptAt && (
        <small class="muted">
          Next attempt <Time at={nextAttemptAt} />
        </small>
      )}
    </>
  );
}
