import { connect, type RegistryClient } from '../../client.ts';
import { qualify, split } from '../model/names.ts';
import type { Readable } from '../protocol/reader.ts';

export const SIDE_FLAGS = {
  from: { type: 'string' },
  'from-key': { type: 'string' },
  'from-token': { type: 'string' },
  to: { type: 'string' },
  'to-key': { type: 'string' },
  'to-token': { type: 'string' },
  also: { type: 'string', multiple: true },
  timeout: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export const SIDE_HELP = `  --from URL           The source, which is only read
  --to URL             The destination
  --from-key, --to-key ID:SECRET
                       Basic credentials (default: WEIR_FROM_KEY, WEIR_TO_KEY)
  --from-token, --to-token TOKEN
                       Bearer tokens (default: WEIR_FROM_TOKEN, WEIR_TO_TOKEN)
  --also NAME          A subject or :.context: that has a config or mode but no schemas, and so
                       is in no list. May be repeated`;

type Side = 'from' | 'to';
type SideFlags = { readonly [Flag in Side | `${Side}-key` | `${Side}-token` | 'timeout']?: string } & {
  readonly also?: readonly string[];
};

export interface Sides {
  readonly from: Readable;
  readonly to: RegistryClient;
  readonly also: string[];
}

export function connectSides(flags: SideFlags): Sides {
  const also = (flags.also ?? []).map(split).map(({ context, name }) => qualify(context, name));
  return { from: connectSide('from', flags), to: connectSide('to', flags), also };
}

/** WEIR_KEY is left alone: neither registry may be sent credentials that were meant for the other. */
function connectSide(side: Side, flags: SideFlags): RegistryClient {
  const url = flags[side];
  if (url === undefined) throw new Error('give both --from URL and --to URL.');
  const prefix = `WEIR_${side.toUpperCase()}`;
  const client = connect(
    { url, key: flags[`${side}-key`], token: flags[`${side}-token`], timeout: flags.timeout },
    { WEIR_KEY: process.env[`${prefix}_KEY`], WEIR_TOKEN: process.env[`${prefix}_TOKEN`] },
  );
  // Under such a path, the names of the default context would stand for subjects of another.
  if (/\/contexts\/[^/]+$/.test(new URL(client.url).pathname)) {
    throw new Error(`--${side} must be the registry's own URL, without /contexts/NAME.`);
  }
  return client;
}
