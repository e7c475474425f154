import * as z from 'zod/mini';
import { Mutex } from '../../functions/platform/async.ts';
import { HttpError, json, readJsonBody, type Reply, validate } from '../../functions/platform/http/index.ts';
import type { CallCounter } from '../aws/call-counter.ts';
import type { Clock } from '../data/clock.ts';
import type { Mailbox } from '../data/mailbox.ts';
import type { InTurn } from '../data/turns.ts';
import type { Background } from '../runtime/background.ts';

const MAX_CLOCK_STEPS = 100_000;
const LAST_TIME = Date.UTC(9999, 0);
const UNIT_MS = new Map(Object.entries({ s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }));

const duration = z.pipe(
  z.string().check(z.regex(/^\d+[smhd]$/, 'must be a whole number and one of the units s, m, h and d, such as 7d')),
  z.transform((text) => Number(text.slice(0, -1)) * (UNIT_MS.get(text.slice(-1)) ?? 0)),
);
const clockMove = z.object({ advance: duration, step: z.optional(duration) });

export interface Controls {
  readonly mailbox: Mailbox;
  readonly clock: Clock;
  readonly calls: CallCounter;
  readonly background: Background;
  readonly inTurn: InTurn;
}

export type LocalRoutes = (method: string, url: URL, body: string) => Promise<Reply>;

/** The routes under `/_local`, which no deployment has. */
export function localRoutes({ mailbox, clock, calls, background, inTurn }: Controls): LocalRoutes {
  const oneMoveAtATime = new Mutex();

  async function moveClock({ advance, step }: z.output<typeof clockMove>): Promise<Reply> {
    if (clock.now() + advance > LAST_TIME) throw new HttpError(400, 'advance must not pass the year 9999.');
    if (step === 0 || advance / (step ?? Infinity) > MAX_CLOCK_STEPS) {
      throw new HttpError(400, `step must be above zero and divide advance into at most ${MAX_CLOCK_STEPS} steps.`);
    }
    // Work that is already under way belongs to the time before the move.
    await background.settle();
    for (let left = advance; left > 0; left -= step ?? left) {
      await inTurn(() => {
        clock.advance(Math.min(left, step ?? left));
        return background.settle();
      });
    }
    return json({ now: new Date(clock.now()).toISOString() });
  }

  return async (method, { pathname, searchParams }, body) => {
    switch (`${method} ${pathname}`) {
      case 'GET /_local/mail':
        return json(await mailbox.list());
      case 'GET /_local/calls':
        return json(calls.totals(searchParams.get('function') ?? undefined));
      case 'POST /_local/clock':
        return oneMoveAtATime.run(() =>
          moveClock(validate(clockMove, readJsonBody({ method, body }), 'The request body')),
        );
      default:
        throw new HttpError(404, 'The local routes are GET /_local/mail, GET /_local/calls and POST /_local/clock.');
    }
  };
}
