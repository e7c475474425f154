import { parseArgs } from 'node:util';
import { CONNECTION_FLAGS, CONNECTION_HELP, type ConnectionFlags } from '../client.ts';

export const HELP = `Usage: weir exporter ACTION [--name NAME] [OPTIONS]

Creates and controls schema exporters, which copy schemas to another registry.

Actions:
  --list  --describe  --get-config  --get-status
  --create  --pause  --resume
  --update  --reset  --delete          These need the exporter to be paused

For --create and --update:
  --config-file FILE       Properties for the destination, with at least schema.registry.url
  --subjects A,B           Subjects and .contexts, or one of 'prefix*', '*' (the default) and ':*:'
  --context-type TYPE      AUTO (the default), CUSTOM, NONE or DEFAULT
  --context-name NAME      The context for CUSTOM
  --subject-format FORMAT  The name at the destination, such as 'dc_\${subject}'

For --pause:
  --force                  Pause it even while it is starting. Otherwise, waits up to 20 s for that to end

The source registry:
${CONNECTION_HELP}
  --schema.registry.url, --basic.auth.user.info and --bearer.auth.token stand for --url, --key and --token.
  --basic.auth.credentials.source USER_INFO|URL and --bearer.auth.credentials.source STATIC_TOKEN are accepted.`;

const ACTIONS = [
  'list',
  'describe',
  'get-config',
  'get-status',
  'create',
  'update',
  'pause',
  'resume',
  'reset',
  'delete',
] as const;
export type Action = (typeof ACTIONS)[number];

const ON = { type: 'boolean' } as const;
const TEXT = { type: 'string' } as const;

const DEFINITION_FLAGS = {
  subjects: { ...TEXT, multiple: true },
  'config-file': TEXT,
  'context-type': TEXT,
  'context-name': TEXT,
  'subject-format': TEXT,
} as const;

const FLAGS = {
  ...(Object.fromEntries(ACTIONS.map((action) => [action, ON])) as Record<Action, typeof ON>),
  ...DEFINITION_FLAGS,
  ...CONNECTION_FLAGS,
  name: TEXT,
  force: ON,
  'schema.registry.url': TEXT,
  'basic.auth.credentials.source': TEXT,
  'basic.auth.user.info': TEXT,
  'bearer.auth.credentials.source': TEXT,
  'bearer.auth.token': TEXT,
  help: { ...ON, short: 'h' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

/** The name may also stand alone, as in `--create NAME`. */
export function readFlags(args: string[]): Flags {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  const [name, extra] = values.name === undefined ? positionals : [values.name, ...positionals];
  if (extra !== undefined) throw new Error("there are too many arguments. Join subjects with commas, and quote '*'.");
  return { ...values, name };
}

export function actionOf(flags: Flags): Action {
  const [action, another] = ACTIONS.filter((each) => flags[each]);
  if (!action || another) throw new Error(`give exactly one of ${ACTIONS.map((each) => `--${each}`).join(', ')}.`);

  const defining = Object.keys(DEFINITION_FLAGS).find((flag) => flag in flags);
  if (defining && action !== 'create' && action !== 'update') {
    throw new Error(`--${defining} goes with --create or --update.`);
  }
  if (action === 'update' && !defining) throw new Error('--update needs something to change. See --help.');
  if (action === 'create' && flags['config-file'] === undefined) throw new Error('--create needs --config-file.');
  return action;
}

export function connectionOf(flags: Flags): ConnectionFlags {
  const key = flags['basic.auth.user.info'] ?? flags.key;
  const token = flags['bearer.auth.token'] ?? flags.token;
  const basic = flags['basic.auth.credentials.source']?.toUpperCase();
  const bearer = flags['bearer.auth.credentials.source']?.toUpperCase();
  if (basic !== undefined && basic !== 'URL' && !(basic === 'USER_INFO' && key !== undefined)) {
    throw new Error('--basic.auth.credentials.source must be URL, or USER_INFO with --basic.auth.user.info.');
  }
  if (bearer !== undefined && !(bearer === 'STATIC_TOKEN' && token !== undefined)) {
    throw new Error('--bearer.auth.credentials.source must be STATIC_TOKEN, with --bearer.auth.token.');
  }
  return { url: flags['schema.registry.url'] ?? flags.url, key, token, timeout: flags.timeout };
}
