import type { SettingValues } from '../../../configs/index.ts';
import {
  type Notification as Message,
  Outbox,
  toAsciiAddress,
  WRITES_PER_NOTIFICATION,
} from '../../../delivery/index.ts';
import { type MetricExpression, rangeOf, type Series, toAbsolute } from '../../../metrics/index.ts';
import { inRuns } from '../../../platform/collections.ts';
import { MAX_TRANSACTION_WRITES, type Write } from '../../../platform/dynamodb/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { UnreadableSecretError } from '../../../vault/index.ts';
import { isSilenced, type Silence } from '../../engine/silence.ts';
import { notificationsOf, plainTextOf, STATUS_WORDS } from '../../messages/bulletin.ts';
import { type Destination, reveal } from '../../messages/destination.ts';
import { RecentChanges } from '../../messages/recent-changes.ts';
import { Pages } from '../../messages/wording.ts';
import type { Errand, Errands } from '../../store/errands.ts';
import { annotationsOf, bulletinOf, type Context, leadOf, missingDataBulletin, wantsEndings } from '../announcement.ts';
import { Journal } from '../journal.ts';
import { type Alert, secretNameOf } from '../model.ts';
import { type Progress, ProgressStore } from '../progress-store.ts';
import { nextDueTime } from '../schedule.ts';
import { renderTexts } from '../texts.ts';
import { episodesAfter, evaluateAlert } from './evaluation.ts';
import { type AlertOutcome, type Remarks, reportOf } from './report.ts';

/** The rest are for the alert's progress, its history, its errand and the mail to its owner. */
const WRITES_FOR_EVENTS = MAX_TRANSACTION_WRITES - 10;
/** Keeps an errand's leads and annotations within one item. */
const LEAST_WEIGHT = 6;

export interface Job {
  readonly alert: Alert;
  readonly progress: Progress;
  readonly dueAt: number;
}

export interface Result {
  readonly expression: MetricExpression;
  readonly series: readonly Series[];
  readonly tookMs: number;
}

/** What holds for every alert of a batch. */
export interface Surroundings {
  readonly now: number;
  readonly settings: SettingValues;
  readonly silences: readonly Silence[];
  readonly errands: Errands;
}

export interface Transaction {
  readonly writes: readonly Write[];
  readonly isLast: boolean;
}

interface Told extends Errand {
  readonly messages: readonly Message[];
  readonly audit: readonly Write[];
  readonly notes: readonly string[];
  /** For the history: the names as they were sent. */
  readonly sent: readonly string[];
}

const NOTHING_TOLD: Told = { messages: [], audit: [], notes: [], sent: [], leads: [], annotations: [] };

/** Turns the results of a batch of alerts into writes. An event's messages go with the change of its episode. */
export class Recorder {
  readonly #runtime: Runtime;
  readonly #around: Surroundings;
  readonly #progress: ProgressStore;
  readonly #journal: Journal;
  readonly #outbox: Outbox;
  readonly #changes: RecentChanges;

  constructor(runtime: Runtime, around: Surroundings) {
    this.#runtime = runtime;
    this.#around = around;
    this.#progress = new ProgressStore(runtime);
    this.#journal = new Journal(runtime);
    this.#outbox = new Outbox(runtime);
    this.#changes = new RecentChanges(runtime);
  }

  /** Each transaction builds on the one before. The alert stays due until the last, so a crash loses nothing. */
  async *transactionsFor(job: Job, { expression, series, tookMs }: Result): AsyncGenerator<Transaction, void> {
    const { alert, dueAt } = job;
    const { now, settings, silences } = this.#around;
    const context = {
      alert,
      now,
      evaluated: toAbsolute(expression, now),
      pages: new Pages(settings['mail.link.base']),
    };
    const evaluation = evaluateAlert(alert, job.progress.episodes, {
      now,
      dueAt,
      series,
      range: rangeOf(expression, now),
      isSilenced: ({ tags }) => isSilenced(silences, { alertId: alert.id }, tags, now),
    });
    const remarks: Remarks = { notes: [], sent: [] };
    const destinations = await this.#destinationsOf(evaluation.outcomes, remarks.notes);
    // An event that cannot be sent has not happened, and so comes up again at the next evaluation.
    const outcomes = evaluation.outcomes.map((each) =>
      each.event && !destinations.has(each.notification.id) ? { ...each, event: undefined, after: each.before } : each,
    );
    const news = outcomes.filter((each) => each.event ?? opens(each));
    const steps = inRuns(news, WRITES_FOR_EVENTS, weightOf);
    const lastStep = steps.pop() ?? [];

    let { progress } = job;
    for (const step of steps) {
      const writes = await this.#toTell(step, context, destinations, remarks);
      const advanced = this.#progress.toAdvance(progress, { ...progress, episodes: applied(progress, step) });
      progress = advanced.after;
      yield { writes: [...advanced.writes, ...writes], isLast: false };
    }

    const writes = await this.#toTell(lastStep, context, destinations, remarks);
    const outage = await this.#toTellOfOutage(context, progress, evaluation.hasData);
    const standing = { dueAt: nextDueTime(alert, now), episodes: episodesAfter(outcomes), outageTold: outage.told };
    const message = reportOf({ ...evaluation, outcomes }, remarks, context);
    const history = this.#journal.toAdd('history', alert.id, { at: now, status: 'SUCCESS', message, tookMs });
    const { writes: advance } = this.#progress.toAdvance(progress, standing);
    yield { writes: [...advance, ...writes, ...outage.writes, history], isLast: true };
  }

  toFail({ alert, progress }: Job, message: string, dueAt: number | undefined): Write[] {
    const history = this.#journal.toAdd('history', alert.id, { at: this.#around.now, status: 'FAILURE', message });
    return [...this.#progress.toAdvance(progress, { ...progress, dueAt }).writes, history];
  }

  /** By notification. One whose secret cannot be read is left out, so that it does not hold up the others. */
  async #destinationsOf(outcomes: readonly AlertOutcome[], notes: string[]): Promise<Map<number, Destination>> {
    const destinations = new Map<number, Destination>();
    for (const { id, name, destination } of new Set(
      outcomes.flatMap((each) => (each.event ? each.notification : [])),
    )) {
      try {
        destinations.set(id, await reveal(this.#runtime, secretNameOf(id), destination));
      } catch (error) {
        if (!(error instanceof UnreadableSecretError)) throw error;
        notes.push(`Notification ${name} could not be sent. ${error.message}`);
      }
    }
    return destinations;
  }

  async #toTell(
    outcomes: readonly AlertOutcome[],
    context: Context,
    destinations: ReadonlyMap<number, Destination>,
    { notes, sent }: Remarks,
  ): Promise<Write[]> {
    if (outcomes.length === 0) return [];
    const told = await Promise.all(outcomes.map((each) => this.#tell(each, context, destinations)));
    notes.push(...told.flatMap((each) => each.notes));
    sent.push(...told.flatMap((each) => each.sent));
    const leads = told.flatMap((each) => each.leads);
    return [
      ...(await this.#outbox.toNotify(told.flatMap((each) => each.messages))),
      ...told.flatMap((each) => each.audit),
      ...this.#around.errands.toAdd({ leads, annotations: told.flatMap((each) => each.annotations) }),
    ];
  }

  async #tell(outcome: AlertOutcome, context: Context, destinations: ReadonlyMap<number, Destination>): Promise<Told> {
    const { key, trigger, notification, series, event, after } = outcome;
    const { alert, now } = context;
    const point = after?.status === 'firing' ? after.point : { time: now, value: 0 };
    const occasion = { ...context, trigger, notification, series, point };
    const announcement = { ...occasion, kind: event ?? 'fired', episodeKey: key, texts: renderTexts(occasion) };
    const leads = opens(outcome) ? [leadOf(announcement)] : [];
    const destination = destinations.get(notification.id);
    if (!event || !destination) return { ...NOTHING_TOLD, leads };

    const bulletin = bulletinOf(announcement, await this.#changes.sectionsFor([series.tags], alert.subjectPrefixes));
    const { alertName, triggerName, notificationName } = announcement.texts;
    const isWanted = event === 'fired' || wantsEndings(notification);
    return {
      leads,
      messages: isWanted ? notificationsOf(bulletin, destination, now) : [],
      // Without the changes, since a key with a subject prefix may read the audit record.
      audit: [this.#journal.toAdd('audit', alert.id, { at: now, message: plainTextOf(bulletinOf(announcement, [])) })],
      notes: announcement.texts.notes,
      sent: [`${STATUS_WORDS[event]}: ${alertName} / ${triggerName} / ${notificationName}`],
      annotations: annotationsOf(announcement),
    };
  }

  async #toTellOfOutage(
    context: Context,
    before: Progress,
    hasData: boolean,
  ): Promise<{ told: boolean; writes: Write[] }> {
    const { alert, now } = context;
    if (hasData || !alert.missingDataNotificationEnabled) return { told: false, writes: [] };
    const address = addressOf(alert.ownerName, this.#around.settings);
    if (
      before.outageTold ||
      address === undefined ||
      isSilenced(this.#around.silences, { alertId: alert.id }, {}, now)
    ) {
      return { told: before.outageTold, writes: [] };
    }
    const bulletin = missingDataBulletin(context);
    const mail = await this.#outbox.toNotify(
      notificationsOf(bulletin, { channel: 'mail', recipients: [address] }, now),
    );
    const audit = this.#journal.toAdd('audit', alert.id, { at: now, message: plainTextOf(bulletin) });
    return { told: true, writes: [...mail, audit] };
  }
}

const opens = ({ before, after }: AlertOutcome): boolean => after?.status === 'firing' && before?.status !== 'firing';

function weightOf({ notification }: AlertOutcome): number {
  return Math.max(LEAST_WEIGHT, 1 + notification.destination.recipients.length * WRITES_PER_NOTIFICATION);
}

function applied({ episodes }: Progress, outcomes: readonly AlertOutcome[]): Progress['episodes'] {
  const after = new Map(episodes);
  for (const { key, after: episode } of outcomes) {
    if (episode) after.set(key, episode);
    else after.delete(key);
  }
  return after;
}

/** An owner is a name, which need not be an address. The sender's own mailbox is better than telling nobody. */
function addressOf(owner: string, settings: SettingValues): string | undefined {
  const domain = settings['alert.owner.mail.domain'];
  return [owner, `${owner}@${domain ?? ''}`, settings['mail.sender'] ?? ''].find((each) => toAsciiAddress(each));
}
