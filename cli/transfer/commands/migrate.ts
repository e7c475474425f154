import { parseArgs } from 'node:util';
import { migrate } from '../migrate.ts';
import { connectSides, SIDE_FLAGS, SIDE_HELP } from './sides.ts';

const HELP = `Usage: weir migrate --from URL --to URL [OPTIONS]

Copies a live Confluent-compatible registry with its IDs, then verifies the copy. Run it again to catch up.
Exits with 1 if the two then differ, and with 2 on a clash or any other failure.

${SIDE_HELP}
  --dry-run            Say what would change, and write nothing
  --prune              Delete for good every version that only the destination has, not just
                       those that an earlier run copied from the same URL
  --timeout SECONDS    How long to wait for each answer (default 30)`;

const FLAGS = {
  ...SIDE_FLAGS,
  'dry-run': { type: 'boolean', default: false },
  prune: { type: 'boolean', default: false },
} as const;

export async function runMigrate(args: string[]): Promise<number> {
  const { values: flags } = parseArgs({ args, options: FLAGS });
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  return migrate(connectSides(flags), { dryRun: flags['dry-run'], prune: flags.prune });
}
