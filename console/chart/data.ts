import { api } from '../api/client.ts';
import { withQuery } from '../api/paths.ts';
import { describeTags, identityOf, type SeriesName, spell, type Tags } from './expression.ts';

/** More lines than this cannot be told apart. */
export const MAX_LINES = 20;
const MAX_ANNOTATED = 10;
const MAX_ANNOTATION_TYPES = 5;

/** Each is legible on both the light and the dark surface. */
const COLOURS = ['#1a91ab', '#d9822b', '#8f6bd8', '#3a9d5d', '#d4569b', '#4f7fe0', '#a3921c', '#8a7f76'];

export interface Line extends SeriesName {
  readonly label: string;
  readonly colour: string;
  /** In order of time. */
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly highest: number;
}

export interface Annotation extends SeriesName {
  readonly id: string;
  readonly source: string;
  readonly type: string;
  readonly timestamp: number;
  readonly fields: Tags;
}

export interface Picture {
  /** The highest first. */
  readonly lines: readonly Line[];
  /** How many series had points, drawn or not. */
  readonly total: number;
  readonly annotations: readonly Annotation[];
}

interface Series extends SeriesName {
  readonly datapoints: Readonly<Record<string, number>>;
}

export async function loadPicture(expression: string, annotationTypes: string): Promise<Picture> {
  const series = await api.get<Series[]>(withQuery('/metrics', { expression }));
  const isOneMetric = new Set(series.map(({ scope, metric }) => `${scope}:${metric}`)).size === 1;
  const all = series.map((each) => lineOf(each, isOneMetric)).filter(({ times }) => times.length > 0);
  const lines = all
    .sort((a, b) => b.highest - a.highest)
    .slice(0, MAX_LINES)
    .map((line, i) => ({ ...line, colour: COLOURS[i % COLOURS.length] ?? '' }));
  return { lines, total: all.length, annotations: await loadAnnotations(lines, annotationTypes) };
}

function lineOf({ datapoints, ...name }: Series, isOneMetric: boolean): Omit<Line, 'colour'> {
  const points = Object.entries(datapoints).sort(([a], [b]) => Number(a) - Number(b));
  const values = points.map(([, value]) => value);
  return {
    ...name,
    label: (isOneMetric && describeTags(name.tags)) || identityOf(name),
    times: points.map(([time]) => Number(time)),
    values,
    highest: values.reduce((a, b) => Math.max(a, b), -Infinity),
  };
}

async function loadAnnotations(lines: readonly Line[], typeList: string): Promise<Annotation[]> {
  // A transform can give a series a name that nothing is stored under.
  const isName = (text: string): boolean => text !== '' && spell(text) === text;
  const types = [...new Set(typeList.split(/[\s,]+/))].filter(isName).slice(0, MAX_ANNOTATION_TYPES);
  const named = lines.filter(({ scope, metric }) => isName(scope) && isName(metric));
  const metrics = [...new Set(named.map(({ scope, metric }) => `${scope}:${metric}`))].slice(0, MAX_ANNOTATED);
  const ends = lines.flatMap(({ times }) => [times[0] ?? 0, times.at(-1) ?? 0]);
  const period = `${Math.min(...ends)}:${Math.max(...ends)}`;
  const queries = metrics.flatMap((metric) => types.map((type) => ['expression', `${period}:${metric}:${type}`]));
  if (queries.length === 0) return [];
  const found = await api.get<Annotation[]>(`/annotations?${new URLSearchParams(queries).toString()}`);
  return found.filter((each) => lines.some((line) => isAbout(each, line))).sort((a, b) => b.timestamp - a.timestamp);
}

/** An annotation belongs to a line unless one of its tags says otherwise. */
function isAbout({ scope, metric, tags }: Annotation, line: Line): boolean {
  const agrees = ([key, value]: [string, string]): boolean =>
    !Object.hasOwn(line.tags, key) || line.tags[key] === value;
  return scope === line.scope && metric === line.metric && Object.entries(tags).every(agrees);
}

const PRECISE = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

export function formatValue(value: number | undefined): string {
  return value === undefined ? '–' : (Math.abs(value) < 1 ? SMALL : PRECISE).format(value);
}
