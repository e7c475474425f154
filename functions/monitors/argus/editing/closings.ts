/** What an edit owes to those who were told of a problem that the alert will no longer watch. */
import { currentSettings } from '../../../configs/index.ts';
import { type Notification as Message, Outbox, WRITES_PER_NOTIFICATION } from '../../../delivery/index.ts';
import { ExpressionError, identityOf, parseExpression, toAbsolute } from '../../../metrics/index.ts';
import { groupBy, inRuns } from '../../../platform/collections.ts';
import { MAX_TRANSACTION_WRITES, transact } from '../../../platform/dynamodb/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { notificationsOf } from '../../messages/bulletin.ts';
import { type Destination, revealIfReadable } from '../../messages/destination.ts';
import { Pages } from '../../messages/wording.ts';
import { bulletinOf, type Context, wantsEndings } from '../announcement.ts';
import { type Alert, type Notification, secretNameOf } from '../model.ts';
import { type Progress, ProgressStore } from '../progress-store.ts';
import type { Episodes, TrackedEpisode } from '../running/evaluation.ts';
import { renderTexts } from '../texts.ts';

/** The rest are for the alert's progress. */
const WRITES_FOR_NOTICES = MAX_TRANSACTION_WRITES - 4;
const MOST_SERIES_LISTED = 100;

type Entry = [key: string, episode: TrackedEpisode];

/** The messages that tell of the end of these episodes. */
interface Closing {
  readonly entries: readonly Entry[];
  readonly messages: readonly Message[];
}

/** The episodes that go on after an edit. `alert` is absent once it is deleted. */
export function episodesWatchedBy(alert: Alert | undefined, episodes: Episodes, redirected?: number): Episodes {
  const links = new Map(alert?.enabled ? alert.notifications.map(({ id, triggersIds }) => [id, triggersIds]) : []);
  if (redirected !== undefined) links.delete(redirected);
  return new Map([...episodes].filter(([, each]) => links.get(each.notificationId)?.includes(each.triggerId)));
}

/**
 * Sends the notices and gives the progress that they leave. It runs before the edit is stored, which may delete their
 * secrets. Should that edit then fail, the next evaluation tells of the problems anew.
 */
export async function closeEpisodes(
  runtime: Runtime,
  alert: Alert,
  before: Progress,
  kept: Episodes,
): Promise<Progress> {
  const owed = [...before.episodes].filter(([key, { told }]) => told && !kept.has(key));
  if (owed.length === 0) return before;

  const closings = await closingsOf(runtime, alert, owed);
  let progress = before;
  for (const step of inRuns(
    closings,
    WRITES_FOR_NOTICES,
    ({ messages }) => messages.length * WRITES_PER_NOTIFICATION,
  )) {
    const episodes = new Map(progress.episodes);
    for (const [key] of step.flatMap(({ entries }) => entries)) episodes.delete(key);
    const { after, writes } = new ProgressStore(runtime).toAdvance(progress, { ...progress, episodes });
    const notices = await new Outbox(runtime).toNotify(step.flatMap(({ messages }) => messages));
    await transact(runtime, [...writes, ...notices]);
    progress = after;
  }
  return progress;
}

async function closingsOf(runtime: Runtime, alert: Alert, owed: readonly Entry[]): Promise<Closing[]> {
  const now = runtime.now();
  const pages = new Pages((await currentSettings(runtime))['mail.link.base']);
  const context = { alert, now, pages, evaluated: expressionAt(alert, now) };
  const closings: Closing[] = [];
  for (const notification of alert.notifications.filter(wantsEndings)) {
    const own = owed.filter(([, { notificationId }]) => notificationId === notification.id);
    const destination =
      own.length > 0 && (await revealIfReadable(runtime, secretNameOf(notification.id), notification.destination));
    if (!destination) continue;
    // A program follows each series by itself. People get one message for each trigger.
    const isForProgram = destination.channel === 'pagerduty' || destination.channel === 'webhook';
    for (const entries of groupBy(own, ([key, { triggerId }]) => (isForProgram ? key : triggerId)).values()) {
      closings.push({ entries, messages: messagesOf(context, notification, destination, entries) });
    }
  }
  return closings;
}

/** One that is no longer valid stands as it was written, so that its alert can be mended or deleted. */
function expressionAt({ expression }: Alert, now: number): string {
  try {
    return toAbsolute(parseExpression(expression), now);
  } catch (error) {
    if (error instanceof ExpressionError) return expression;
    throw error;
  }
}

function messagesOf(
  context: Context,
  notification: Notification,
  destination: Destination,
  [[episodeKey, { triggerId, series }], ...others]: readonly [Entry, ...Entry[]],
): Message[] {
  const { alert, now } = context;
  const trigger = alert.triggers.find(({ id }) => id === triggerId);
  if (!trigger) return [];
  const occasion = { ...context, trigger, notification, series, point: { time: now, value: 0 } };
  const bulletin = bulletinOf({ ...occasion, kind: 'closed', episodeKey, texts: renderTexts(occasion) }, []);
  const lines = others.slice(0, MOST_SERIES_LISTED).map(([, episode]) => identityOf(episode.series));
  const rest = others.length > 0 ? [{ heading: `And ${others.length} more series`, lines }] : [];
  return notificationsOf({ ...bulletin, sections: [...rest, ...bulletin.sections] }, destination, now);
}
