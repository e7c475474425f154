import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../api/client.ts';
import { withQuery } from '../api/paths.ts';
import { useGet } from '../api/use-load.ts';
import { type Option, Select, TextArea, toast } from '../components/index.ts';
import { queryOf, type SeriesName } from './expression.ts';

interface Props {
  readonly value: string;
  readonly onChange: (expression: string) => void;
  /** The start of a query that is made by choosing a metric, such as `-1h`. */
  readonly start: string;
}

const choices = (prompt: string, names: readonly string[] = []): Option[] => [['', prompt], ...names];

/** An expression as text, with lists of the stored metrics to start one from. */
export function ExpressionEditor({ value, onChange, start }: Props): VNode {
  const [{ scope, metric }, setChosen] = useState({ scope: '', metric: '' });
  const scopes = useGet<string[]>('/metrics/names');
  const metrics = useGet<string[]>(scope ? withQuery('/metrics/names', { scope }) : undefined);

  async function chooseMetric(chosen: string): Promise<void> {
    setChosen({ scope, metric: chosen });
    if (chosen === '') return;
    const [sample] = await api.get<SeriesName[]>(withQuery('/metrics/series', { scope, metric: chosen, limit: 1 }));
    const tags = Object.fromEntries(Object.keys(sample?.tags ?? {}).map((key) => [key, '*']));
    onChange(queryOf(start, { scope, metric: chosen, tags }));
  }

  return (
    <>
      <div class="fields narrow">
        <Select
          label="Scope"
          options={choices('Choose a scope…', scopes.data)}
          hint={scopes.error?.message ?? (scopes.data?.length === 0 && 'No metrics have been pushed or collected yet.')}
          value={scope}
          onChange={(chosen) => setChosen({ scope: chosen, metric: '' })}
        />
        <Select
          label="Metric"
          options={choices(scope ? 'Choose a metric…' : 'Choose a scope first', metrics.data)}
          hint={metrics.error?.message}
          disabled={!metrics.data}
          value={metric}
          onChange={(chosen) => void chooseMetric(chosen).catch(({ message }: Error) => toast(message, 'bad'))}
        />
      </div>
      <TextArea
        label="Expression"
        name="expression"
        mono
        required
        rows={2}
        placeholder={`${start}:shop:latency{host=*}:max`}
        hint="start[:end]:scope:metric[{tags}]:aggregator[:downsampler], or a transform such as RATE(…) or DIVIDE(…, …)."
        value={value}
        onChange={onChange}
      />
    </>
  );
}
