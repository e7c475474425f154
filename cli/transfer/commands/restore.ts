import { open } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { connect, CONNECTION_FLAGS, CONNECTION_HELP } from '../../client.ts';
import { readBackup } from '../backup/read.ts';
import { restore } from '../backup/restore.ts';
import { Maintenance } from '../maintenance/api.ts';
import { count, quote } from '../model/names.ts';

const HELP = `Usage: weir restore FILE --url URL [OPTIONS]

Loads a backup into an empty Weir. If it is interrupted, run it again. Needs an administrator's key.

  --dry-run            Check the file and the registry, and write nothing
  --check              Check the file alone, and call no registry
${CONNECTION_HELP}`;

const FLAGS = {
  ...CONNECTION_FLAGS,
  'dry-run': { type: 'boolean', default: false },
  check: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export async function runRestore(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  const [file] = positionals;
  if (!file || positionals.length > 1) throw new Error('give one backup file.');

  const handle = await open(file).catch(({ code }: NodeJS.ErrnoException) => {
    throw new Error(`cannot open ${file} (${code}).`);
  });
  try {
    if (!(await handle.stat()).isFile()) throw new Error(`${file} is not a regular file.`);
    const backup = await readBackup(handle);
    const { createdAt, sequence } = backup.header;
    const versions = count(backup.inventory.versions.size, 'version');
    console.log(`The backup is whole: ${versions}, as of change ${sequence}, taken at ${quote(createdAt)}.`);
    if (flags.check) return 0;
    return await restore(await Maintenance.require(connect(flags)), backup, { dryRun: flags['dry-run'] });
  } finally {
    await handle.close();
  }
}
