import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { withQuery } from '../api/paths.ts';
import { useLoad } from '../api/use-load.ts';
import { useMay } from '../app/session.ts';
import {
  Badge,
  count,
  Empty,
  Lazy,
  LinkButton,
  Loaded,
  type Option,
  Select,
  Table,
  Time,
} from '../components/index.ts';
import { type Annotation, formatValue, type Line, loadPicture, type Picture } from './data.ts';
import { describeTags } from './expression.ts';
import type { Mark, Threshold } from './plot.tsx';

const loadPlot = (): Promise<typeof import('./plot.tsx')> => import('./plot.tsx');

const REFRESH_MS = 60_000;
export const USUAL_ANNOTATIONS = 'ALERT, DEPLOYMENT';

interface Props {
  readonly expression: string;
  readonly thresholds?: readonly Threshold[];
  readonly marks?: readonly Mark[];
  /** Separated by commas. */
  readonly annotationTypes?: string;
  /** Whether the lines of topics and consumer groups offer a trigger. */
  readonly offersAlerts?: boolean;
}

/** An expression's series, with a legend that gives their values as text. */
export function Chart(props: Props): VNode {
  const { expression, annotationTypes = USUAL_ANNOTATIONS } = props;
  const key = expression.trim() === '' ? undefined : `${annotationTypes}\n${expression}`;
  const picture = useLoad(key, () => loadPicture(expression, annotationTypes), { refreshMs: REFRESH_MS });
  if (key === undefined) return <Empty title="Nothing to draw yet">Choose a metric, or write an expression.</Empty>;

  return (
    <Loaded from={picture}>
      {(data) =>
        data.lines.length > 0 ? (
          <Drawing {...props} picture={data} />
        ) : (
          <Empty title="No data in this period">Check the names and tags, or look further back.</Empty>
        )
      }
    </Loaded>
  );
}

function Drawing({
  picture,
  expression,
  thresholds = [],
  marks = [],
  offersAlerts,
}: Props & { picture: Picture }): VNode {
  const { lines, total, annotations } = picture;
  const [pointed, setPointed] = useState<number>();
  const noted = annotations.map(({ timestamp, type }) => ({ time: timestamp, isAlarm: type === 'ALERT' }));

  return (
    <>
      <Lazy load={loadPlot}>
        {({ Plot }) => (
          <Plot
            label={`Chart of ${expression}`}
            lines={lines}
            thresholds={thresholds}
            marks={[...noted, ...marks]}
            onPoint={setPointed}
          />
        )}
      </Lazy>
      <small class="muted">
        {total > lines.length && `The highest ${lines.length} of ${count(total, 'series', 'series')}. `}
        Values at <Time at={pointed ?? Math.max(...lines.map(({ times }) => times.at(-1) ?? 0))} />. Dragging also
        zooms, and a double click shows all.
      </small>
      <Legend lines={lines} pointed={pointed} offersAlerts={offersAlerts} />
      {annotations.length > 0 && <Annotations annotations={annotations} />}
    </>
  );
}

function Legend({
  lines,
  pointed,
  offersAlerts,
}: {
  lines: readonly Line[];
  pointed?: number;
  offersAlerts?: boolean;
}): VNode {
  const isOffered = useMay('writer') && offersAlerts === true && lines.some(triggerFormOf);
  const valueOf = ({ times, values }: Line): number | undefined =>
    pointed === undefined ? values.at(-1) : values[times.indexOf(pointed)];

  return (
    <Table
      label="Series"
      rows={lines}
      rowKey={(line) => lines.indexOf(line)}
      columns={[
        {
          title: 'Series',
          cell: ({ colour, label }) => (
            <span class="mono wrapping">
              <span class="swatch" style={{ background: colour }} />
              {label}
            </span>
          ),
        },
        { title: 'Value', kind: 'number', cell: (line) => formatValue(valueOf(line)) },
        { title: 'Highest', kind: 'number', optional: true, cell: ({ highest }) => formatValue(highest) },
        isOffered && { title: 'Actions', kind: 'actions', cell: (line) => <SetUpAlert line={line} /> },
      ]}
    />
  );
}

function SetUpAlert({ line }: { line: Line }): VNode | null {
  const href = triggerFormOf(line);
  if (!href) return null;
  return (
    <LinkButton small href={href} label={`Set up an alert on ${line.label}`}>
      Set up an alert
    </LinkButton>
  );
}

/** The trigger form, filled in, for a series of one topic or consumer group. */
function triggerFormOf({ scope, metric, tags }: Line): string | undefined {
  const component = /^kafka\.(topic|group)$/.exec(scope)?.[1];
  if (component === undefined || tags[component] === undefined) return undefined;
  return withQuery('alerts/triggers/new', { component, metric, cluster: tags.cluster, target: tags[component] });
}

function Annotations({ annotations }: { annotations: readonly Annotation[] }): VNode {
  return (
    <Table
      label="Annotations"
      rows={annotations}
      pageSize={5}
      rowKey={(each) => annotations.indexOf(each)}
      columns={[
        {
          title: 'Annotation',
          cell: ({ type, timestamp }) => (
            <>
              <Badge>{type}</Badge>
              <small class="muted">
                <Time at={timestamp} />
              </small>
            </>
          ),
        },
        { title: 'Details', cell: (each) => <span class="wrap">{describeAnnotation(each)}</span> },
      ]}
    />
  );
}

function describeAnnotation({ fields, source }: Annotation): string {
  // The fields that a notification leaves.
  const { 'Notification status': status, 'Alert Name': alert, 'Trigger Name': trigger, Tags: tags = '' } = fields;
  return status && alert && trigger ? `${status}: ${alert}, ${trigger} ${tags}` : describeTags(fields) || source;
}

const PERIODS: readonly Option[] = [
  ['1h', 'Past hour'],
  ['3h', 'Past 3 hours'],
  ['24h', 'Past day'],
  ['7d', 'Past week'],
];

interface PeriodProps {
  readonly value: string;
  readonly onChange: (period: string) => void;
  /** Also offers the expression's own times, as the empty period. */
  readonly asWritten?: boolean;
}

export function PeriodSelect({ asWritten, ...binding }: PeriodProps): VNode {
  return <Select label="Period" options={asWritten ? [['', 'As written'], ...PERIODS] : PERIODS} {...binding} />;
}
