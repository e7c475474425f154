/** Reads Kafka's MBeans from the Prometheus text of a JMX exporter, under its default names or its example rules'. */

const FAMILIES =
  /^kafka_(server_(brokertopicmetrics|sessionexpirelistener)|network_requestmetrics|controller_(kafkacontroller|controllerstats))_\w+/i;
const KAFKA_LINE = /(?<![^\n])kafka_[^\n]*/gi;
const LABEL = /\s*(\w+)\s*=\s*"([^"\\]*(?:\\.[^"\\]*)*)"\s*,?/y;
const MAX_LINE_LENGTH = 4096;

export interface Sample {
  /** The MBean's type and name in lower case, without `PerSec`: `brokertopicmetrics.bytesin`. */
  readonly bean: string;
  /** `count`, `value`, a percentile's digits such as `999`, or another attribute in lower case. */
  readonly attribute: string;
  readonly topic: string | undefined;
  readonly request: string | undefined;
  readonly value: number;
}

/** Skips other families, values that are not finite, and lines that cannot be read. */
export function readSamples(text: string): Sample[] {
  const samples: Sample[] = [];
  // Splitting the text would hold every line of it at once.
  for (const [line] of text.matchAll(KAFKA_LINE)) {
    const sample = readLine(line);
    if (sample) samples.push(sample);
  }
  return samples;
}

function readLine(line: string): Sample | undefined {
  const [name] = (line.length <= MAX_LINE_LENGTH && FAMILIES.exec(line)) || [];
  if (name === undefined) return undefined;
  const { labels, rest } = readLabels(line.slice(name.length));
  const [valueText = ''] = rest.trim().split(/\s/, 1);
  const value = valueText === '' ? NaN : Number(valueText);
  if (!Number.isFinite(value)) return undefined;
  return { ...identify(name, labels), topic: labels.get('topic'), request: labels.get('request'), value };
}

/** Values keep their escapes, which no topic or request has. */
function readLabels(text: string): { labels: Map<string, string>; rest: string } {
  const labels = new Map<string, string>();
  if (!text.startsWith('{')) return { labels, rest: text };
  let end = (LABEL.lastIndex = 1);
  for (let match = LABEL.exec(text); match; match = LABEL.exec(text)) {
    labels.set(match[1] ?? '', match[2] ?? '');
    end = LABEL.lastIndex;
  }
  const rest = text.slice(end).trimStart();
  return { labels, rest: rest.startsWith('}') ? rest.slice(1) : '' };
}

/**
 * By default: `kafka_server_BrokerTopicMetrics_Count{name="BytesInPerSec"}`, and `…_99thPercentile{name=…}`.
 * By the example rules: `kafka_server_brokertopicmetrics_bytesin_total`, and `…_totaltimems{quantile="0.99"}`.
 */
function identify(name: string, labels: ReadonlyMap<string, string>): Pick<Sample, 'bean' | 'attribute'> {
  const [, , type, first = '', second] = name.toLowerCase().split('_');
  const beanOf = (beanName: string): string => `${type}.${beanName.toLowerCase().replace(/persec$/, '')}`;
  const labelled = labels.get('name');
  if (labelled !== undefined) return { bean: beanOf(labelled), attribute: first.replace(/thpercentile$/, '') };

  const percentile = labels.get('quantile')?.replace(/^0\./, '').padEnd(2, '0');
  return { bean: beanOf(first), attribute: second === 'total' ? 'count' : (second ?? percentile ?? 'value') };
}
