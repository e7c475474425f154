import { once } from 'node:events';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { ENCODER_SECRET_SETTINGS, findSettingProblem } from '../functions/configs/catalogue.ts';
import { isForLackOfRoom } from './data/full-disk.ts';
import { isFresh, runDemo } from './demo/index.ts';
import { atEndOfTurn } from './end-of-turn.ts';
import { type LocalOptions, startLocal } from './index.ts';
import type { AdminKey } from './secrets/first-key.ts';
import { welcome } from './welcome.ts';

const HELP = `Usage: weir local [OPTIONS]

Runs Weir on this machine, with stand-ins for AWS.

  --port PORT              Where to listen on 127.0.0.1 (default 8081)
  --data FOLDER            Where to keep data and mail (default .weir)
  --clock ISO-TIME         Freeze the clock at this time, such as 2027-01-04T09:00:00Z
  --auth                   Require API keys. The first is WEIR_ADMIN_KEY (id:secret), or is printed once
  --demo                   Fill an empty data folder with an example of everything
  --set NAME=VALUE         A static setting. May be repeated
  --dynamodb-endpoint URL  Keep the tables in this DynamoDB, which instances may share`;

const FLAGS = {
  port: { type: 'string', default: '8081' },
  data: { type: 'string', default: '.weir' },
  clock: { type: 'string' },
  auth: { type: 'boolean', default: false },
  demo: { type: 'boolean', default: false },
  set: { type: 'string', multiple: true },
  'dynamodb-endpoint': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export async function runLocal(args: string[]): Promise<number> {
  const { values: flags } = parseArgs({ args, options: FLAGS });
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  // The SDK is pinned to a release that supports this Node, so its warning about later ones is noise.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  // On a machine with memory to spare, V8 would let garbage grow to three times the live heap.
  setFlagsFromString('--heap-growing-percent=40');

  const options: LocalOptions = {
    port: parsePort(flags.port),
    dataFolder: resolve(flags.data),
    frozenAt: flags.clock === undefined ? undefined : parseTime(flags.clock),
    auth: flags.auth,
    adminKey: flags.auth ? parseAdminKey(process.env.WEIR_ADMIN_KEY) : undefined,
    settings: Object.fromEntries((flags.set ?? []).map(parseSetting)),
    dynamoEndpoint: parseEndpoint(flags['dynamodb-endpoint']),
    writeLog: batchedStdout(),
  };
  if (flags.demo && options.dynamoEndpoint)
    throw new Error('--demo fills only a data folder, not a --dynamodb-endpoint.');
  const fillsDemo = flags.demo && isFresh(options.dataFolder);
  const weir = await startLocal(options).catch((error: NodeJS.ErrnoException) => {
    throw new Error(whyNotStarted(error, options), { cause: error });
  });
  console.log(welcome(weir, options));
  if (flags.demo && !fillsDemo) console.log('The demo was not added, because the data folder is not empty.');

  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  try {
    await (fillsDemo ? runDemo(weir, options.adminKey ?? weir.generatedKey, stopped) : stopped);
  } finally {
    await weir.close();
  }
  return 0;
}

function whyNotStarted(error: NodeJS.ErrnoException, { port, dataFolder }: LocalOptions): string {
  const { code, syscall, message, path, cause } = error;
  if (syscall === 'listen') {
    return `port ${port} ${code === 'EADDRINUSE' ? 'is in use' : `is not open to you (${code})`}. Pick another with --port.`;
  }
  if (isForLackOfRoom(error)) {
    return `the disk that holds ${dataFolder} is full. Free some space, or pick another folder with --data.`;
  }
  // LevelDB's own message only says that it failed.
  const isDatabase = code === 'LEVEL_DATABASE_NOT_OPEN' && cause instanceof Error;
  if (!isDatabase && path === undefined) return message;
  return `the data folder ${dataFolder} cannot be used: ${isDatabase ? cause.message : message}`;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new Error('--port must be a number from 0 to 65535.');
  return Number(text);
}

/** A time with no offset is UTC, so that a command means the same everywhere. */
function parseTime(text: string): number {
  const [, day, time = 'T00:00', offset = 'Z'] = /^(\d{4}-\d\d-\d\d)(T[\d:.]+)?(Z|[+-]\d\d:\d\d)?$/.exec(text) ?? [];
  const parsed = Date.parse(`${day}${time}${offset}`);
  const isRealDay = parsed >= 0 && new Date(`${day}T00:00Z`).toISOString().startsWith(`${day}`);
  if (!isRealDay) throw new Error('--clock must be an ISO time from 1970 on, such as 2027-01-04T09:00:00Z.');
  return parsed;
}

function parseAdminKey(text: string | undefined): AdminKey | undefined {
  if (!text) return undefined;
  const [, id, secret] = /^([^\s:]{1,128}):(.+)$/.exec(text) ?? [];
  if (id === undefined || secret === undefined) throw new Error('WEIR_ADMIN_KEY must have the form id:secret.');
  return { id, secret };
}

function parseSetting(text: string): [string, string] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new Error('--set takes NAME=VALUE.');
  const problem = ENCODER_SECRET_SETTINGS.includes(name) ? undefined : findSettingProblem(name, value);
  if (problem) throw new Error(problem);
  return [name, value];
}

function parseEndpoint(text: string | undefined): string | undefined {
  if (text === undefined || (/^https?:\/\//.test(text) && URL.canParse(text))) return text;
  throw new Error('--dynamodb-endpoint must be a URL, such as http://127.0.0.1:8000.');
}

function batchedStdout(): (line: string) => void {
  // A closed pipe, as after `| head`, is no reason to stop serving.
  process.stdout.on('error', () => undefined);
  return atEndOfTurn((lines) => process.stdout.write(`${lines.join('\n')}\n`));
}
