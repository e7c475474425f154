/**
 * ClientRequestTokens. Each is written in its transaction's own batch, so it survives a crash exactly when the
 * transaction does and takes no memory. Filing them by window lets old ones be dropped as one range.
 */
import { hash } from 'node:crypto';
import type { Mutation } from './dynalite-internals.d.ts';
import { refusal } from './errors.ts';
import { sortable, TOKEN_PREFIX } from './layout.ts';
import { MAX_TOKEN_LENGTH, TOKEN_LIFETIME_MS } from './limits.ts';
import { asText, brokenConstraint, type Input } from './requests.ts';
import type { Store } from './store.ts';

export interface TokenUse {
  readonly token: string;
  readonly digest: string;
  readonly usedAt: number;
}

export function tokenUseOf({ ClientRequestToken, TransactItems }: Input, now: number): TokenUse | undefined {
  if (ClientRequestToken == null) return undefined;
  const token = asText(ClientRequestToken);
  if (token.length < 1 || token.length > MAX_TOKEN_LENGTH) {
    throw brokenConstraint('clientRequestToken', `have length between 1 and ${MAX_TOKEN_LENGTH}`);
  }
  return { token, digest: hash('sha256', JSON.stringify(TransactItems), 'base64'), usedAt: now };
}

/** Whether this transaction has already been made. Throws if the token was spent on a different one. */
export function isRepeat(store: Store, { token, digest, usedAt }: TokenUse): boolean {
  const json = store.get(windowPrefix(usedAt) + token) ?? store.get(windowPrefix(usedAt - TOKEN_LIFETIME_MS) + token);
  if (json === undefined) return false;

  const earlier = JSON.parse(json) as Omit<TokenUse, 'token'>;
  if (usedAt - earlier.usedAt >= TOKEN_LIFETIME_MS) return false;
  if (earlier.digest === digest) return true;
  throw refusal('IdempotentParameterMismatchException', {
    Message: 'The request uses the same client token as a previous, but non-identical request',
  });
}

export function recordToken({ token, digest, usedAt }: TokenUse): Mutation {
  return { type: 'put', key: windowPrefix(usedAt) + token, value: JSON.stringify({ digest, usedAt }) };
}

export function discardOldTokens(store: Store, now: number): Promise<void> {
  return store.discard({ gte: TOKEN_PREFIX, lt: windowPrefix(now - TOKEN_LIFETIME_MS) });
}

function windowPrefix(time: number): string {
  return `${TOKEN_PREFIX}${sortable(Math.floor(time / TOKEN_LIFETIME_MS))}!`;
}
