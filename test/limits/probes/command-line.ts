import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect, MAX_ATTEMPTS } from '../../../cli/client.ts';
import { readProperties } from '../../../cli/properties.ts';
import { MAX_SEARCHED_ENTRIES } from '../../../cli/schema/files/imports.ts';
import { loadSchemaFile } from '../../../cli/schema/files/index.ts';
import { readFlags } from '../../../cli/smoke/flags.ts';
import { MAX_LINE_BYTES } from '../../../cli/transfer/backup/lines.ts';
import { range } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/weir.ts';
import type { Probes } from '../probe.ts';

/** Writes the files `0.proto`, `1.proto` and so on, and gives the path of the first. */
function write(contents: string[]) {
  const folder = scratchFolder();
  for (const [index, content] of contents.entries()) writeFileSync(join(folder, `${index}.proto`), content);
  return join(folder, '0.proto');
}

const EMPTY = 'syntax = "proto3";';
const importOf = (index: number) => `import "${index}.proto";`;
const load = (...contents: string[]) => loadSchemaFile(write(contents), { includes: [], subjects: new Map() });

export const COMMAND_LINE: Probes = {
  'Command line': {
    'A schema file': (n) => load(`${EMPTY} //`.padEnd(n, 'x')),
    'A properties file': (n) => readProperties(write(['a=b\n#'.padEnd(n, 'x')]), { name: /a/ }),
    'Imported files, direct and indirect': (n) =>
      load(range(n, 1).map(importOf).join(''), ...Array<string>(n).fill(EMPTY)),
    'A chain of imports': (n) => load(...range(n, 1).map(importOf), EMPTY),
    'Entries of a folder searched for a type or an `$id`': MAX_SEARCHED_ENTRIES,
    'A line of a backup': MAX_LINE_BYTES,
    '`--timeout`': (n) => connect({ timeout: String(n) }, {}),
    '`weir smoke --wait`': (n) => readFlags(['--wait', String(n)]),
    'Attempts at a request': MAX_ATTEMPTS,
  },
};
