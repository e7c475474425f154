import { createHmac, timingSafeEqual } from 'node:crypto';
import { DELIVERY_RETENTION_MS } from '../../delivery/index.ts';
import { ExpiringCache } from '../../platform/expiring-cache.ts';
import { HttpError } from '../../platform/http/index.ts';
import { oncePerRuntime, type Runtime } from '../../platform/runtime.ts';
import { readSecret } from '../../platform/secrets.ts';
import { DAY_MS, MINUTE_MS } from '../../platform/time.ts';
import type { SendName } from '../sends/send-store.ts';

const SECRET_CACHE_MS = 5 * MINUTE_MS;

export interface ConfirmationClaims {
  readonly owner: string;
  readonly address: string;
  readonly generation: number;
  /** The ID in the outbox of the mail that carries the link. */
  readonly mail: string;
}

/** What a token says, by what it is good for. */
export interface Claims {
  readonly confirm: ConfirmationClaims;
  readonly view: SendName;
  readonly delete: SendName;
  readonly unsubscribe: SendName;
}

export type Purpose = keyof Claims;

export const LINK_PATHS: Readonly<Record<Purpose, string>> = {
  confirm: '/auth/confirm',
  view: '/alert/view',
  delete: '/alert/delete',
  unsubscribe: '/alert/unsubscribe',
};

const LIFETIME_MS: Readonly<Record<Purpose, number>> = {
  // It ends sooner, a day after its mail is delivered; this is for how long the outbox can say when that was.
  confirm: DELIVERY_RETENTION_MS,
  view: 365 * DAY_MS,
  delete: 90 * DAY_MS,
  unsubscribe: 365 * DAY_MS,
};

export const linkExpired = (): HttpError => new HttpError(400, 'This link has expired.');

/** Makes and checks tokens. The purpose is signed too, so a token for one is worthless for another. */
class Tokens {
  readonly #secret: string;

  constructor(secret: string) {
    this.#secret = secret;
  }

  issue<For extends Purpose>(purpose: For, claims: Claims[For], now: number): string {
    const payload = Buffer.from(JSON.stringify([now + LIFETIME_MS[purpose], claims])).toString('base64url');
    return this.#signed(purpose, payload);
  }

  read<For extends Purpose>(purpose: For, token: string, now: number): Claims[For] {
    const [payload = ''] = token.split('.', 1);
    const [given, expected] = [Buffer.from(token), Buffer.from(this.#signed(purpose, payload))];
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
      throw new HttpError(400, 'This link is not valid. Check that the whole of it was copied.');
    }
    const [expiresAt, claims] = JSON.parse(Buffer.from(payload, 'base64url').toString()) as [number, Claims[For]];
    if (now > expiresAt) throw linkExpired();
    return claims;
  }

  #signed(purpose: Purpose, payload: string): string {
    // In hexadecimal, because mail programs cut a trailing - or _ off a link.
    const signature = createHmac('sha256', this.#secret).update(`${purpose}.${payload}`).digest('hex');
    return `${payload}.${signature.slice(0, 40)}`;
  }
}

const cacheFor = oncePerRuntime((runtime) => new ExpiringCache<Tokens>(runtime, SECRET_CACHE_MS));

export function currentTokens(runtime: Runtime): Promise<Tokens> {
  return cacheFor(runtime).get('tokens', async () => new Tokens(await readSecret(runtime, 'link_secret')));
}
