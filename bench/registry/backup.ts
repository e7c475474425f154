/** How long the commands for backups take, and how much memory. */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { millisecondsFor, type Report, rounded, type Row, table } from '../support/report.ts';
import { inScratchFolder, WEIR_BIN, withWeir } from '../support/weir-process.ts';

const VERSIONS = 2000;
const FIELDS = Array.from({ length: 35 }, (_, index) => ({ name: `field${index}`, type: 'string' }));
const PRINT_PEAK_KB = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Throws unless the command succeeds. */
async function time(command: string, ...args: string[]): Promise<Row> {
  let stderr = '';
  const ms = await millisecondsFor(async () => {
    ({ stderr } = await promisify(execFile)(process.execPath, ['--import', PRINT_PEAK_KB, WEIR_BIN, command, ...args]));
  });
  const peakKb = Number(stderr.trim().split('\n').at(-1));
  return { Command: `\`weir ${command}\``, Seconds: rounded(ms / 1000, 1), 'Peak MB': rounded(peakKb / 1024) };
}

export function measureBackup(): Promise<Report> {
  return inScratchFolder(async (scratch) => {
    const file = join(scratch, 'backup.jsonl');
    const backup = await withWeir({}, async (weir) => {
      for (let n = 0; n < VERSIONS; n += 1) {
        const schema = JSON.stringify({ type: 'record', name: `Record${n}`, fields: FIELDS });
        await weir.call(`/subjects/t${n}/versions`, { schema });
      }
      await weir.advance('0s');
      return time('backup', '--url', weir.url, '--out', file);
    });
    return withWeir({}, async (weir) => {
      const restore = await time('restore', file, '--url', weir.url);
      await weir.advance('0s');
      return { text: table([backup, restore, await time('verify', '--url', weir.url)]), missed: [] };
    });
  });
}
