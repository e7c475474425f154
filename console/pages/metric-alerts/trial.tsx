import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { useLoad } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { Chart, PeriodSelect } from '../../chart/chart.tsx';
import { formatValue } from '../../chart/data.ts';
import { overPeriod } from '../../chart/expression.ts';
import { Badge, Button, capitalize, count, Loaded, Notice, Section, Table, Time } from '../../components/index.ts';
import { type Alert, type Criterion, thresholdsOf } from './model.ts';

interface Backtest {
  readonly evaluations: number;
  readonly truncated: boolean;
  readonly events: readonly {
    readonly time: number;
    readonly event: 'fired' | 'recovered' | 'vanished';
    readonly trigger: string;
    readonly series: string;
    readonly value?: number;
  }[];
}

const TONES = { fired: 'bad', recovered: 'good', vanished: 'warning' } as const;

interface Props {
  readonly alert: Pick<Alert, 'expression' | 'cronEntry' | 'timeZone'>;
  readonly triggers: readonly Criterion[];
  /** Between the repeats of a firing. */
  readonly cooldownPeriod: number;
}

/** The chart of an alert, saved or not, with its thresholds and, on request, when it would have fired. */
export function Trial({ alert: { expression, cronEntry, timeZone }, triggers, cooldownPeriod }: Props): VNode {
  const [period, setPeriod] = useQueryParam('period', '3h');
  const body = { expression, cronEntry, timeZone, triggers, cooldownPeriod };
  const key = JSON.stringify(body);
  // A backtest is costly, so an edit drops its result and does not repeat it.
  const [tested, setTested] = useState<string>();
  const backtest = useLoad(tested === key ? key : undefined, () => api.post<Backtest>('/alerts/backtest', body));
  const marks = backtest.data?.events
    .filter(({ event }) => event === 'fired')
    .map(({ time }) => ({ time, isAlarm: true }));

  function run(): void {
    setTested(key);
    setPeriod('24h');
  }

  return (
    <Section
      title="Chart"
      actions={
        <>
          <PeriodSelect value={period} onChange={setPeriod} />
          <Button disabled={expression.trim() === '' || triggers.length === 0} onClick={run}>
            Backtest
          </Button>
        </>
      }
    >
      <Chart
        expression={overPeriod(expression, period)}
        thresholds={thresholdsOf(triggers)}
        marks={marks}
        offersAlerts
      />
      {tested === key && <Loaded from={backtest}>{(result) => <Result {...result} />}</Loaded>}
    </Section>
  );
}

function Result({ evaluations, events, truncated }: Backtest): VNode {
  const firings = events.filter(({ event }) => event === 'fired').length;
  const verdict =
    firings === 0 ? 'not have fired' : `have fired ${truncated ? 'at least ' : ''}${count(firings, 'time')}`;
  return (
    <>
      <Notice>
        In the past day’s {count(evaluations, 'evaluation')}, it would {verdict}.
      </Notice>
      {events.length > 0 && (
        <Table
          label="Backtest"
          rows={events}
          pageSize={8}
          rowKey={(each) => events.indexOf(each)}
          columns={[
            {
              title: 'Time',
              cell: ({ time, trigger, series }) => (
                <>
                  <Time at={time} />
                  <small class="muted wrapping">
                    {trigger} on {series}
                  </small>
                </>
              ),
            },
            { title: 'Event', cell: ({ event }) => <Badge tone={TONES[event]}>{capitalize(event)}</Badge> },
            { title: 'Value', kind: 'number', cell: ({ value }) => formatValue(value) },
          ]}
        />
      )}
    </>
  );
}
