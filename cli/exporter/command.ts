import { setTimeout as sleep } from 'node:timers/promises';
import { connect, path, type RegistryClient, RegistryError } from '../client.ts';
import { readConfigFile } from './config-file.ts';
import { type Action, actionOf, connectionOf, type Flags, HELP, readFlags } from './flags.ts';

const STILL_STARTING = 40962;
const START_WAIT_MS = 20_000;
const START_CHECK_MS = 250;

export async function runExporter(args: string[]): Promise<number> {
  const flags = readFlags(args);
  console.log(flags.help ? HELP : await perform(actionOf(flags), flags, connect(connectionOf(flags))));
  return 0;
}

/** Gives what to print. */
async function perform(action: Action, flags: Flags, client: RegistryClient): Promise<string> {
  const show = async (route: string): Promise<string> => JSON.stringify(await client.get(route));
  if (action === 'list') return show('/exporters');

  const { name } = flags;
  if (name === undefined) throw new Error(`--${action} needs --name.`);
  const exporter = path`/exporters/${name}`;
  const command = async (done: string, ...request: Parameters<RegistryClient['request']>): Promise<string> => {
    await client.request(...request);
    return `Successfully ${done} exporter ${name}`;
  };

  switch (action) {
    case 'describe':
      return show(exporter);
    case 'get-config':
      return show(`${exporter}/config`);
    case 'get-status':
      return show(`${exporter}/status`);
    case 'create':
      return command('created', 'POST', '/exporters', { body: { name, ...(await definitionIn(flags)) } });
    case 'update':
      return command('updated', 'PUT', exporter, { body: await definitionIn(flags) });
    case 'pause':
      return onceStarted(() => command('paused', 'PUT', `${exporter}/pause`, { query: { force: flags.force } }));
    case 'resume':
      return command('resumed', 'PUT', `${exporter}/resume`);
    case 'reset':
      return command('reset', 'PUT', `${exporter}/reset`);
    case 'delete':
      return command('deleted', 'DELETE', exporter);
  }
}

/** A script pauses an exporter that it has just created, and a registry refuses that until the start is over. */
async function onceStarted(pause: () => Promise<string>): Promise<string> {
  const deadline = performance.now() + START_WAIT_MS;
  for (;;) {
    try {
      return await pause();
    } catch (error) {
      const isStarting = error instanceof RegistryError && error.errorCode === STILL_STARTING;
      if (!isStarting || performance.now() > deadline) throw error;
      await sleep(START_CHECK_MS);
    }
  }
}

async function definitionIn(flags: Flags): Promise<object> {
  if (flags['context-name'] && flags['context-type']?.toUpperCase() !== 'CUSTOM') {
    console.error('Note: --context-name takes effect only while the context type is CUSTOM.');
  }
  const file = flags['config-file'];
  return {
    subjects: flags.subjects?.flatMap((list) => list.split(',').map((subject) => subject.trim())).filter(Boolean),
    contextType: flags['context-type'],
    context: flags['context-name'],
    subjectRenameFormat: flags['subject-format'],
    config: file === undefined ? undefined : await readConfigFile(file),
  };
}
