import * as z from 'zod/mini';
import type { Caller } from '../../platform/caller.ts';
import { json, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { ALERT_ID_PATTERN, belongsTo, describeAlert } from '../alerts/alert.ts';
import { AlertEditor } from '../alerts/alert-editor.ts';
import { LeadStore } from '../leads/lead-store.ts';
import { type Send, SendStore, sequencesOf } from './send-store.ts';

/** A page ends with the send that reaches either. */
export const SENDS_PER_PAGE = 200;
export const LEAD_IDS_PER_PAGE = 25_000;

interface Page {
  readonly sends: readonly Send[];
  readonly next?: string;
  /** Whether the caller has any send of this alert, on this page or not. */
  readonly isKnown: boolean;
}

export function sendRoutes(runtime: Runtime): Route[] {
  const store = new SendStore(runtime);
  const leads = new LeadStore(runtime);
  const editor = new AlertEditor(runtime);

  async function readPage(caller: Caller, alertId: string, after: string): Promise<Page> {
    const sends: Send[] = [];
    let [isKnown, leadCount] = [false, 0];
    for await (const send of ALERT_ID_PATTERN.test(alertId) ? store.ofAlert(alertId) : []) {
      if (!belongsTo(caller, send.alert)) continue;
      isKnown = true;
      if (send.deliveredAt === undefined || send.sendId <= after) continue;
      const isFull = sends.length === SENDS_PER_PAGE || leadCount >= LEAD_IDS_PER_PAGE;
      if (isFull) return { sends, isKnown, next: sends.at(-1)?.sendId };
      leadCount += sequencesOf(send).length;
      sends.push(send);
    }
    return { sends, isKnown };
  }

  async function describeSends(sends: readonly Send[]): Promise<object[]> {
    const found = await leads.at(sends.flatMap(sequencesOf));
    const ids = new Map(found.map(({ sequence, id }) => [sequence, id]));
    return sends.map((send) => ({
      id: send.sendId,
      alert_id: send.alertId,
      send_date: send.deliveredAt,
      db_link: send.link,
      alert: describeAlert(send.alert),
      lead_ids: sequencesOf(send).map((sequence) => ids.get(sequence)),
    }));
  }

  return [
    route({
      method: 'GET',
      path: '/alert/{id}/sends',
      access: 'reader',
      query: z.object({ after: z.optional(z.string()) }),
      async handle({ params, query, caller }) {
        const { sends, next, isKnown } = await readPage(caller, params.id, query.after ?? '');
        if (!isKnown) await editor.require(caller, params.id);
        return json({ sends: await describeSends(sends), next });
      },
    }),
  ];
}
