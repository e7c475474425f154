import { connect, path, type RegistryClient } from '../client.ts';
import { type Action, actionOf, connectionOf, type Flags, HELP, readFlags } from './flags.ts';
import { readProperties } from './properties.ts';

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
      return command('paused', 'PUT', `${exporter}/pause`, { query: { force: flags.force } });
    case 'resume':
      return command('resumed', 'PUT', `${exporter}/resume`);
    case 'reset':
      return command('reset', 'PUT', `${exporter}/reset`);
    case 'delete':
      return command('deleted', 'DELETE', exporter);
  }
}

async function definitionIn(flags: Flags): Promise<object> {
  const file = flags['config-file'];
  return {
    subjects: flags.subjects?.flatMap((list) => list.split(',').map((subject) => subject.trim())).filter(Boolean),
    contextType: flags['context-type'],
    context: flags['context-name'],
    subjectRenameFormat: flags['subject-format'],
    config: file === undefined ? undefined : await readProperties(file),
  };
}
