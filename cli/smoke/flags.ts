import { parseArgs } from 'node:util';
import { isSmokeRunName } from '../../functions/platform/smoke-run.ts';
import { CONNECTION_FLAGS, CONNECTION_HELP } from '../client.ts';

/** Work whose wake-up call is lost waits for the minute tick. */
const DEFAULT_WAIT_SECONDS = 150;
const MAX_WAIT_SECONDS = 3600;

export const HELP = `Usage: weir smoke [--url URL]... [OPTIONS]

Checks that a deployment works, feature by feature, and removes what it made. It is safe on one that is in use.
Needs an administrator's key with no subject prefix. Exits with 1 if a check fails.

${CONNECTION_HELP}
  --wait SECONDS       How long to wait for each piece of background work (default ${DEFAULT_WAIT_SECONDS})
  --tick               Also wait for the minute tick to evaluate an alert
  --mail-to ADDRESS    Send one test mail there. Otherwise mail goes only to SES's mailbox simulator
  --clean NAME         Check nothing, and remove what the run of this name left

Give --url once for each host name of the deployment. Paths and keys are checked on each, the rest on the first.`;

const FLAGS = {
  ...CONNECTION_FLAGS,
  url: { type: 'string', multiple: true },
  wait: { type: 'string', default: `${DEFAULT_WAIT_SECONDS}` },
  tick: { type: 'boolean', default: false },
  'mail-to': { type: 'string' },
  clean: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

export function readFlags(args: string[]): Flags {
  const { values: flags, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  // Not quoted, since a URL may hold a secret.
  if (positionals.length > 0) throw new Error('every argument needs a flag. Put --url before each URL.');
  if (!(Number(flags.wait) > 0 && Number(flags.wait) <= MAX_WAIT_SECONDS)) {
    throw new Error(`--wait must be a number of seconds, above 0 and at most ${MAX_WAIT_SECONDS}.`);
  }
  if (flags.clean !== undefined && !isSmokeRunName(flags.clean)) {
    throw new Error('--clean takes the name that a run printed first, such as weir-smoke-0123456789ab.');
  }
  if (flags['mail-to'] !== undefined && !/^[^\s@,;]+@[^\s@,;]+$/.test(flags['mail-to'])) {
    throw new Error('--mail-to takes one address.');
  }
  return flags;
}
