import type { VNode } from 'preact';
import { withQuery } from '../../api/paths.ts';
import { useDebounced } from '../../api/use-load.ts';
import { setQuery, usePlace, useQueryParam } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import type { View } from '../../app/view.ts';
import { Chart, PeriodSelect, USUAL_ANNOTATIONS } from '../../chart/chart.tsx';
import { overPeriod } from '../../chart/expression.ts';
import { ExpressionEditor } from '../../chart/expression-editor.tsx';
import { CopyButton, LinkButton, Page, Section, TextField } from '../../components/index.ts';

export const views: readonly View[] = [{ path: 'chart', render: () => <ChartPage /> }];

function ChartPage(): VNode {
  const [expression, setExpression] = useQueryParam('expression');
  const [period, setPeriod] = useQueryParam('period');
  const types = usePlace().query.get('annotations') ?? '';
  const drawn = useDebounced(expression);
  const mayAlert = useMay('writer') && expression !== '';

  return (
    <Page
      title="Charts"
      description="Any stored series. Links in notifications open here, at the moment that they tell of."
      actions={
        mayAlert && (
          <LinkButton href={withQuery('metric-alerts/new', { expression: overPeriod(expression, '10m') })}>
            New metric alert
          </LinkButton>
        )
      }
    >
      <div class="card stack">
        <ExpressionEditor start="-3h" value={expression} onChange={setExpression} />
      </div>
      <Section
        title="Chart"
        actions={
          <>
            <TextField
              label="Annotations"
              placeholder={USUAL_ANNOTATIONS}
              value={types}
              onChange={(annotations) => setQuery({ annotations })}
            />
            <PeriodSelect asWritten value={period} onChange={setPeriod} />
            <CopyButton text={location.href}>Copy link</CopyButton>
          </>
        }
      >
        <Chart expression={overPeriod(drawn, period)} annotationTypes={useDebounced(types) || undefined} offersAlerts />
      </Section>
    </Page>
  );
}
