import { linkSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { connect, RegistryClient } from '../../../cli/client.ts';
import { readProperties } from '../../../cli/properties.ts';
import { loadSchemaFile } from '../../../cli/schema/files/index.ts';
import { readFlags } from '../../../cli/smoke/flags.ts';
import { linesIn } from '../../../cli/transfer/backup/lines.ts';
import { localRoutes } from '../../../local/http/local-routes.ts';
import { range, record } from '../../support/schemas.ts';
import { serve } from '../../support/server.ts';
import { scratchFolder } from '../../support/weir.ts';
import { type Probes, text } from '../probe.ts';

/** Writes the files `0.proto`, `1.proto` and so on, and gives the path of the first. */
function write(contents: string[]) {
  const folder = scratchFolder();
  for (const [index, content] of contents.entries()) writeFileSync(join(folder, `${index}.proto`), content);
  return join(folder, '0.proto');
}

const EMPTY = 'syntax = "proto3";';
const importOf = (index: number) => `import "${index}.proto";`;
const load = (...contents: string[]) => loadSchemaFile(write(contents), { includes: [], subjects: new Map() });

/** Links are the quickest entries to make. */
function searchFolder(count: number) {
  const path = write(['']);
  const inFolder = (name: string) => join(dirname(path), name);
  writeFileSync(inFolder('user.avsc'), record('User', { name: 'used', type: 'Used' }));
  writeFileSync(inFolder('used.avsc'), record('Used'));
  for (const index of range(count - 3)) linkSync(path, inFolder(`${index}.txt`));
  return loadSchemaFile(inFolder('user.avsc'), { includes: [], subjects: new Map() });
}

async function readBackupLine(bytes: number) {
  const handle = await open(write([`{}\n${text(bytes)}\n`]));
  try {
    for await (const _line of linesIn(handle));
  } finally {
    await handle.close();
  }
}

async function succeedAtAttempt(attempt: number) {
  let requests = 0;
  const { url } = await serve((_request, response) => response.writeHead(++requests < attempt ? 503 : 200).end('[]'));
  return new RegistryClient({ url, backoffMs: 0 }).get('/subjects');
}

/** With nothing to run at each step. */
async function moveClock(steps: number) {
  let now = 0;
  const clock = { now: () => now, advance: (ms: number) => (now += ms) };
  const routes = localRoutes({ clock, background: { settle() {} }, inTurn: (work) => work() } as never);
  await routes('POST', new URL('http://127.0.0.1/_local/clock'), JSON.stringify({ advance: `${steps}s`, step: '1s' }));
  return now === steps * 1000;
}

export const COMMAND_LINE: Probes = {
  'Command line': {
    'A schema file': (n) => load(`${EMPTY} //`.padEnd(n, 'x')),
    'A properties file': (n) => readProperties(write(['a=b\n#'.padEnd(n, 'x')]), { name: /a/ }),
    'Imported files, direct and indirect': (n) =>
      load(range(n, 1).map(importOf).join(''), ...Array<string>(n).fill(EMPTY)),
    'A chain of imports': (n) => load(...range(n, 1).map(importOf), EMPTY),
    'Entries of a folder searched for a type or an `$id`': searchFolder,
    'A line of a backup': readBackupLine,
    '`--timeout`': (n) => connect({ timeout: String(n) }, {}),
    '`weir smoke --wait`': (n) => readFlags(['--wait', String(n)]),
    'Attempts at a request': succeedAtAttempt,
    'Steps of one move of `/_local/clock`': moveClock,
  },
};
