import type { VNode } from 'preact';
import { withQuery } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { Badge, Checkbox, Empty, Loaded, Section, Table, Time } from '../../components/index.ts';
import { capitalize } from '../alerts/model.ts';
import { LIVE } from '../alerts/shared.tsx';

const LIMIT = 200;
const TONES = { SUCCESS: 'good', FAILURE: 'bad', SKIPPED: 'neutral' } as const;

interface Evaluation {
  readonly creationTime: number;
  readonly message: string;
  readonly jobStatus: keyof typeof TONES;
}

interface AuditRecord {
  readonly createdDate: number;
  readonly message: string;
}

export function History({ id }: { id: number }): VNode {
  const [status, setStatus] = useQueryParam('status');
  const evaluations = useGet<Evaluation[]>(withQuery(`/history/job/${id}`, { limit: LIMIT, status }), LIVE);
  const records = useGet<AuditRecord[]>(withQuery(`/audit/entity/${id}`, { limit: LIMIT }), LIVE);

  return (
    <>
      <Section title="Messages and edits" description={`Kept for 90 days. The latest ${LIMIT} are shown.`}>
        <Loaded from={records} empty={<Empty title="Nothing in the past 90 days" />}>
          {(rows) => (
            <Table
              label="Messages and edits"
              rows={rows}
              pageSize={10}
              rowKey={(row) => rows.indexOf(row)}
              columns={[
                { title: 'Time', cell: ({ createdDate }) => <Time at={createdDate} /> },
                { title: 'Record', cell: ({ message }) => <Message text={message} /> },
              ]}
            />
          )}
        </Loaded>
      </Section>
      <Section
        title="Evaluations"
        description={`Kept for 14 days. The latest ${LIMIT} are shown.`}
        actions={
          <Checkbox label="Only failures" value={status !== ''} onChange={(isOn) => setStatus(isOn ? 'FAILURE' : '')} />
        }
      >
        <Loaded from={evaluations} empty={<Empty title={status ? 'No failed evaluations' : 'Not evaluated yet'} />}>
          {(rows) => (
            <Table
              label="Evaluations"
              rows={rows}
              pageSize={10}
              rowKey={(row) => rows.indexOf(row)}
              columns={[
                { title: 'Time', cell: ({ creationTime }) => <Time at={creationTime} /> },
                {
                  title: 'Result',
                  cell: ({ jobStatus }) => <Badge tone={TONES[jobStatus]}>{capitalize(jobStatus.toLowerCase())}</Badge>,
                },
                { title: 'Details', cell: ({ message }) => <Message text={message} /> },
              ]}
            />
          )}
        </Loaded>
      </Section>
    </>
  );
}

/** A text of several lines is folded under its first. */
function Message({ text }: { text: string }): VNode {
  const [first, ...rest] = text.split('\n');
  if (rest.length === 0) return <span class="wrapping">{text}</span>;
  return (
    <details class="wrapping">
      <summary>{first}</summary>
      {rest.join('\n').trim()}
    </details>
  );
}
