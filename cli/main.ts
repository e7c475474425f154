import { VERSION } from '../functions/platform/version.ts';

/** Gives the exit code. */
export type Command = (args: string[]) => Promise<number>;

/** Each command is loaded only when it is run. */
export type Commands = ReadonlyMap<string, { summary: string; load: () => Promise<Command> }>;

export async function main(commands: Commands, [name = '', ...args]: string[]): Promise<number> {
  const command = commands.get(name);
  if (command) {
    try {
      const run = await command.load();
      return await run(args);
    } catch (error) {
      console.error(`weir ${name}: ${error instanceof Error ? error.message : String(error)}`);
      return 2;
    }
  }

  if (name === '--version') console.log(VERSION);
  else if (['', 'help', '--help', '-h'].includes(name)) console.log(usage(commands));
  else {
    console.error(`weir: there is no command '${name}'.\n\n${usage(commands)}`);
    return 2;
  }
  return 0;
}

function usage(commands: Commands): string {
  const lines = [...commands].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`);
  return ['Usage: weir COMMAND [OPTIONS]', '', ...lines, '', 'Each command takes --help.'].join('\n');
}
