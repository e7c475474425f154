import { Suppressions } from '../../delivery/index.ts';
import { inChunks, mapConcurrently } from '../../platform/async.ts';
import type { Logger } from '../../platform/log.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Invocation } from '../../platform/worker.ts';
import { type AddressState, AddressStore } from '../alerts/address-store.ts';
import type { Alert } from '../alerts/alert.ts';
import { AlertStore } from '../alerts/alert-store.ts';
import { parseKeywords } from '../leads/keywords.ts';
import { isNews } from '../leads/lead.ts';
import { LeadStore } from '../leads/lead-store.ts';
import { type LeadIndex, RecentLeads } from '../leads/recent-leads.ts';
import { DigestWriter } from './digest-writer.ts';
import { PlanStore } from './plan-store.ts';
import { isDue, isNew, type Run } from './window.ts';

/** Progress is stored after each step. */
const ALERTS_PER_STEP = 100;
/** Ten of the largest digests stay within a transaction's 4 MB. */
const ALERTS_PER_TRANSACTION = 10;
const TRANSACTIONS_IN_FLIGHT = 2;

interface Candidate {
  readonly alert: Alert;
  readonly address: AddressState;
}

interface Work {
  readonly run: Run;
  readonly leads: LeadIndex;
  readonly log: Logger;
}

/** Works through a batch. Running one twice, or two at once, sends nothing twice. */
export class BatchRunner {
  readonly #plans: PlanStore;
  readonly #alerts: AlertStore;
  readonly #addresses: AddressStore;
  readonly #suppressions: Suppressions;
  readonly #recent: RecentLeads;
  readonly #writer: DigestWriter;

  constructor(runtime: Runtime) {
    this.#plans = new PlanStore(runtime);
    this.#alerts = new AlertStore(runtime);
    this.#addresses = new AddressStore(runtime);
    this.#suppressions = new Suppressions(runtime);
    this.#recent = new RecentLeads(new LeadStore(runtime));
    this.#writer = new DigestWriter(runtime);
  }

  /** Out of time, it leaves the rest for the planner to queue again. */
  async run(batchId: string, { log, hasTime }: Invocation): Promise<void> {
    const batch = await this.#plans.find(batchId);
    if (!batch) return;
    const { run, before } = batch;
    let leads: LeadIndex | undefined;
    let failures = 0;

    for (let { after } = batch; hasTime();) {
      const alerts = await this.#alerts.ofFrequency(run.frequency, after, before, ALERTS_PER_STEP);
      const candidates = await this.#candidatesAmong(alerts, run);
      if (candidates.length > 0) {
        leads ??= await this.#loadLeads(run, log);
        failures += await this.#sendAll(candidates, { run, leads, log });
      }

      const last = alerts[ALERTS_PER_STEP - 1];
      if (!last) {
        if (failures === 0) await this.#plans.remove(batch);
        break;
      }
      after = last.id;
      // The stored place stays behind an alert that failed, while the others go ahead.
      if (failures === 0) await this.#plans.saveProgress(batch, after);
    }
    if (failures > 0) throw new Error(`${failures} alerts of the batch ${batchId} failed, and will be tried again`);
  }

  async #loadLeads(run: Run, log: Logger): Promise<LeadIndex> {
    const leads = await this.#recent.arrivedSince(run.floor);
    if (leads.truncated) log.warn('too many leads: the oldest are left out of digests', { frequency: run.frequency });
    return leads;
  }

  async #candidatesAmong(alerts: readonly Alert[], run: Run): Promise<Candidate[]> {
    const due = alerts.filter(({ frequencyName, lastSend }) => frequencyName === run.frequency && isDue(lastSend, run));
    const addresses = due.map(({ address }) => address);
    const [stateOf, suppressed] = await Promise.all([
      this.#addresses.findAll(addresses),
      this.#suppressions.among(addresses),
    ]);
    return due
      .map((alert) => ({ alert, address: stateOf(alert.address) }))
      .filter(({ alert, address }) => address.confirmedBy === alert.owner && !suppressed.has(alert.address));
  }

  /** Gives the number that failed. */
  async #sendAll(candidates: readonly Candidate[], work: Work): Promise<number> {
    let failures = 0;
    await mapConcurrently(inChunks(candidates, ALERTS_PER_TRANSACTION), TRANSACTIONS_IN_FLIGHT, async (group) => {
      if (group.length > 1 && (await this.#send(group, work).catch(() => false))) return;
      // One of them was edited, or sent by another run, or is at fault. Alone, each meets only its own fate.
      for (const candidate of group) {
        await this.#sendAlone(candidate, work).catch((error: unknown) => {
          work.log.error('digest failed', error, { alertId: candidate.alert.id });
          failures += 1;
        });
      }
    });
    return failures;
  }

  async #sendAlone(candidate: Candidate, work: Work): Promise<void> {
    if (await this.#send([candidate], work)) return;
    // Another run sent it first, or its owner changed it: decide again from what is stored now.
    const current = await this.#alerts.find(candidate.alert);
    for (const again of await this.#candidatesAmong(current ? [current] : [], work.run))
      await this.#sendAlone(again, work);
  }

  async #send(candidates: readonly Candidate[], { run, leads }: Work): Promise<boolean> {
    const digests = candidates.map(({ alert, address }) => {
      const { filter, sources, subjectPrefix } = alert;
      const search = { keywords: parseKeywords(filter), sources: new Map(sources), subjectPrefix };
      return { alert, address, run, matches: leads.search(search, (lead) => isNew(lead, alert, run) && isNews(lead)) };
    });
    return this.#writer.write(digests.filter(({ matches }) => matches.length > 0));
  }
}
