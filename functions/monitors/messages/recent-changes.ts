/** What changed about a topic in the past hour, since that is often why it is in trouble. */
import { ownLeadsSince } from '../../digests/index.ts';
import { Evaluator, tagOf, type Tags } from '../../metrics/index.ts';
import { type Caller, maySee } from '../../platform/caller.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { clip } from '../../platform/text.ts';
import { HOUR_MS } from '../../platform/time.ts';
import { asToldTo, type Change, ChangeFeed } from '../../registry/index.ts';
import type { Section } from './bulletin.ts';
import { showTime } from './wording.ts';

const CHANGES_PER_PAGE = 100;
const MAX_EXAMINED = 2000;
const MAX_LISTED = 20;
const MAX_GROUPS_LOOKED_UP = 20;
const LONGEST_LINE = 400;

/** Its series have the tags `cluster`, `group` and `topic`, and so say what each group reads. */
export const GROUP_TOPIC_LAG = { scope: 'kafka.group.topic', metric: 'consumer_lag' } as const;

type Sees = (subject: string) => boolean;

interface TopicChange {
  readonly at: number;
  readonly lineFor: (sees: Sees) => string;
  readonly topics: readonly string[];
  /** Absent for a change that holds in every cluster. */
  readonly cluster?: string;
  readonly subject?: string;
}

export function withPrefixOf({ subjectPrefix }: Caller, prefixes: readonly string[] = []): readonly string[] {
  return subjectPrefix === undefined || prefixes.includes(subjectPrefix) ? prefixes : [...prefixes, subjectPrefix];
}

/** Reads the past hour once, when it is first needed. Make one for each round of work. */
export class RecentChanges {
  readonly #runtime: Runtime;
  readonly #evaluator: Evaluator;
  #changes: Promise<TopicChange[]> | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#evaluator = new Evaluator(runtime);
  }

  /** For a message about series with these tags. It shows only subjects that start with each of the prefixes. */
  async sectionsFor(series: readonly Tags[], subjectPrefixes: readonly string[]): Promise<Section[]> {
    const relevant = series.filter((tags) => (tagOf(tags, 'topic') ?? tagOf(tags, 'group')) !== undefined);
    if (relevant.length === 0) return [];
    try {
      const lines = await this.#linesFor(relevant, subjectPrefixes);
      if (lines.length === 0) return [];
      const rest = lines.length > MAX_LISTED ? [`and ${lines.length - MAX_LISTED} earlier`] : [];
      return [{ heading: 'Changes in the past hour', lines: [...lines.slice(0, MAX_LISTED), ...rest] }];
    } catch {
      // The alarm matters more than its background, so it goes out and says so.
      return [{ heading: 'Changes in the past hour', lines: ['They could not be read.'] }];
    }
  }

  async #linesFor(series: readonly Tags[], prefixes: readonly string[]): Promise<string[]> {
    const sees: Sees = (subject) => prefixes.every((subjectPrefix) => maySee({ subjectPrefix }, subject));
    const visible = (await (this.#changes ??= readChanges(this.#runtime))).filter(
      ({ subject }) => subject === undefined || sees(subject),
    );
    if (visible.length === 0) return [];

    const clustersByTopic = new Map<string | undefined, Set<string | undefined>>();
    for (const tags of [...series, ...(await this.#topicsOfGroups(series))]) {
      const topic = tagOf(tags, 'topic');
      clustersByTopic.set(topic, (clustersByTopic.get(topic) ?? new Set<string>()).add(tagOf(tags, 'cluster') ?? ''));
    }
    const concerns = ({ topics, cluster }: TopicChange): boolean =>
      topics.some((topic) => {
        const clusters = clustersByTopic.get(topic);
        return clusters && (cluster === undefined || clusters.has(cluster) || clusters.has(''));
      });
    return visible.filter(concerns).map(({ at, lineFor }) => clip(`${showTime(at)}: ${lineFor(sees)}`, LONGEST_LINE));
  }

  async #topicsOfGroups(series: readonly Tags[]): Promise<Tags[]> {
    const groups = new Map<string, Tags>();
    for (const tags of series) {
      const [cluster, group] = [tagOf(tags, 'cluster'), tagOf(tags, 'group')];
      if (group === undefined || tagOf(tags, 'topic') !== undefined) continue;
      groups.set(`${cluster}\n${group}`, cluster === undefined ? { group } : { cluster, group });
    }
    const range = { start: this.#runtime.now() - HOUR_MS, end: this.#runtime.now() };
    const lookUps = [...groups.values()]
      .slice(0, MAX_GROUPS_LOOKED_UP)
      .map((tags) => this.#evaluator.listSeries({ ...GROUP_TOPIC_LAG, tags }, range));
    return (await Promise.all(lookUps)).flat().map(({ tags }) => tags);
  }
}

/** Every source of changes, newest first. */
async function readChanges(runtime: Runtime): Promise<TopicChange[]> {
  const since = runtime.now() - HOUR_MS;
  const sources = await Promise.all([schemaChanges(runtime, since), configChanges(runtime, since)]);
  return sources.flat().sort((a, b) => b.at - a.at);
}

async function schemaChanges(runtime: Runtime, since: number): Promise<TopicChange[]> {
  const feed = new ChangeFeed(runtime);
  const changes: Change[] = [];
  while (changes.length < MAX_EXAMINED) {
    const page = await feed.before(changes.at(-1)?.sequence ?? Number.MAX_SAFE_INTEGER, CHANGES_PER_PAGE);
    const recent = page.filter(({ time }) => Date.parse(time) >= since);
    changes.push(...recent);
    if (recent.length < CHANGES_PER_PAGE) break;
  }
  return changes.map((change) => {
    const { subject, author, time } = change;
    const version = 'version' in change ? ` version ${change.version}` : '';
    const lineFor = (sees: Sees): string =>
      `schema ${subject}${version}, by ${author}: ${asToldTo(sees, change).summary.join('; ')}`;
    return { at: Date.parse(time), lineFor, topics: topicsOf(change), subject };
  });
}

/** By the serializers' naming strategies: `TOPIC-key`, `TOPIC-value` or `TOPIC-RECORD`, in any context. */
function topicsOf({ subject, typeName }: Change): string[] {
  const name = subject.replace(/^:\.[^:]*:/, '');
  return ['-key', '-value', ...(typeName ? [`-${typeName}`] : [])]
    .filter((suffix) => name.endsWith(suffix))
    .map((suffix) => name.slice(0, -suffix.length));
}

/** A lead of the group `configs` has the topic as its `topic`, and the cluster as its `source`. */
async function configChanges(runtime: Runtime, since: number): Promise<TopicChange[]> {
  const leads = await ownLeadsSince(runtime, 'configs', since, MAX_EXAMINED);
  return leads.map(({ publishedAt, name, description, topic, source, subject }) => ({
    at: publishedAt,
    lineFor: () => (description ? `${name}: ${description}` : name),
    topics: topic === undefined ? [] : [topic],
    cluster: source,
    subject,
  }));
}
