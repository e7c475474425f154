import type { VNode } from 'preact';
import { withQuery } from '../../api/paths.ts';
import { LIVE, useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { Badge, capitalize, Checkbox, Empty, Loaded, Section, Table, Time } from '../../components/index.ts';

const LIMIT = 200;
const TONES = { SUCCESS: 'good', FAILURE: 'bad', SKIPPED: 'neutral' } as const;

/** A line that gives a page of the console in full, as a mail must. */
const CONSOLE_LINK = /^([\w ]+): https?:\/\/\S+?\/ui\/(chart\?\S+|metric-alerts\/\d+)$/;
const FACT = /^([A-Z][\w ]{1,20}): (.+)$/;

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

/** A text of several lines is folded under its headline. */
function Message({ text }: { text: string }): VNode {
  const lines = text
    .replace(/:\n(?=https?:)/g, ': ')
    .split('\n')
    .filter((line) => line.trim() !== '');
  // An evaluation that notified starts with its expression, which says less than what happened.
  const headline = lines.find((line) => !line.startsWith('Expression: ')) ?? text;
  const rest = lines.toSpliced(lines.indexOf(headline), 1);
  if (rest.length === 0) return <span class="wrapping">{text}</span>;
  return (
    <details class="wrapping">
      <summary>{headline}</summary>
      {rest.map((line, index) => (
        <div key={index}>
          <Detail line={line} />
        </div>
      ))}
    </details>
  );
}

function Detail({ line }: { line: string }): VNode {
  const [, label, page] = CONSOLE_LINK.exec(line) ?? [];
  if (page) return <a href={page}>{label}</a>;
  const [, name, value] = FACT.exec(line) ?? [];
  if (!name) return <>{line}</>;
  return (
    <>
      <span class="muted">{name}:</span> {value}
    </>
  );
}
