import { parseArgs } from 'node:util';
import { connect, CONNECTION_FLAGS, CONNECTION_HELP } from '../../client.ts';
import { writeBackup } from '../backup/write.ts';
import { Maintenance } from '../maintenance/api.ts';
import { count } from '../model/names.ts';

const HELP = `Usage: weir backup --url URL --out FILE [OPTIONS]

Saves a Weir's registry as it is at one moment, while writes go on. Needs an administrator's key.

  --out FILE           Where to write it. An older file is replaced only by a whole new one
  --at SEQUENCE        Save the registry as it was after this change of /weir/v1/changes
${CONNECTION_HELP}`;

const FLAGS = {
  ...CONNECTION_FLAGS,
  out: { type: 'string' },
  at: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export async function runBackup(args: string[]): Promise<number> {
  const { values: flags } = parseArgs({ args, options: FLAGS });
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  if (!flags.out) throw new Error('give the file to write, with --out FILE.');
  if (!/^\d{1,15}$/.test(flags.at ?? '0')) throw new Error('--at must be the sequence number of a change.');

  const weir = await Maintenance.require(connect(flags));
  const { versions, sequence } = await writeBackup(
    weir,
    flags.out,
    flags.at === undefined ? undefined : Number(flags.at),
  );
  console.log(`Saved ${count(versions.length, 'version')}, as of change ${sequence}, in ${flags.out}.`);
  return 0;
}
