import { parseArgs } from 'node:util';
import { CONNECTION_FLAGS, CONNECTION_HELP } from '../client.ts';

export const HELP = `Usage: weir configs ACTION ENTITY [OPTIONS]

Reads and changes the configuration of brokers and topics, with the flags of kafka-configs.

Actions:
  --describe [--all]   Show the overrides, or with --all every setting
  --alter              Make these changes, all or none:
    --add-config K=V,K=[A,B]   Set values. Brackets hold a value that has commas
    --add-config-file FILE     Set the values in a .properties file
    --delete-config K,K        Delete overrides
    --validate-only            Only check the changes
  --history            List the latest changes (--limit N, default 50)
  --revert ID          Undo a change
  --drift              List where the brokers differ from what Weir set. Exits with 1 if they do

Entity:
  --entity-type brokers|topics
  --entity-name NAME   A broker's ID or a topic's name. Without one, --describe shows them all
  --entity-default     The cluster-wide default of the brokers
  --broker ID, --broker-defaults, --topic NAME   Short forms

Options:
  --cluster ID         (default: WEIR_CLUSTER, or the only cluster)
  --bootstrap-server HOST:PORT   Names the cluster by one of its bootstrap servers
  --force              Accept an unknown name, leave all checks to the brokers, or revert over a later change
${CONNECTION_HELP.replace('The registry', 'Weir')}`;

const OPTIONS = {
  ...CONNECTION_FLAGS,
  help: { type: 'boolean', short: 'h' },
  cluster: { type: 'string' },
  describe: { type: 'boolean' },
  all: { type: 'boolean' },
  alter: { type: 'boolean' },
  'add-config': { type: 'string', multiple: true },
  'add-config-file': { type: 'string', multiple: true },
  'delete-config': { type: 'string', multiple: true },
  'validate-only': { type: 'boolean' },
  force: { type: 'boolean' },
  history: { type: 'boolean' },
  limit: { type: 'string' },
  revert: { type: 'string' },
  drift: { type: 'boolean' },
  'entity-type': { type: 'string', multiple: true },
  'entity-name': { type: 'string', multiple: true },
  'entity-default': { type: 'boolean' },
  broker: { type: 'string', multiple: true },
  'broker-defaults': { type: 'boolean' },
  topic: { type: 'string', multiple: true },
  'bootstrap-server': { type: 'string' },
  'command-config': { type: 'string' },
  zookeeper: { type: 'string' },
} as const;

const ACTIONS = ['describe', 'alter', 'history', 'revert', 'drift'] as const;
const ACTION_BY_FLAG = [
  ['all', 'describe'],
  ['add-config', 'alter'],
  ['add-config-file', 'alter'],
  ['delete-config', 'alter'],
  ['validate-only', 'alter'],
  ['limit', 'history'],
] as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];
export type Action = (typeof ACTIONS)[number];

export interface Entity {
  readonly type: 'brokers' | 'topics';
  readonly name?: string;
  readonly isDefault: boolean;
}

export function readFlags(args: string[]): Flags {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  // It is not quoted: it may be the rest of a password.
  if (positionals.length > 0) throw new Error('an argument belongs to no flag. Quote a value that has spaces.');
  return values;
}

export function actionOf(flags: Flags): Action {
  const [action, ...others] = ACTIONS.filter((each) => flags[each] !== undefined);
  if (!action || others.length > 0) throw new Error(`give exactly one of --${ACTIONS.join(', --')}. See --help.`);
  const stray = ACTION_BY_FLAG.find(([flag, owner]) => flags[flag] !== undefined && owner !== action);
  if (stray) throw new Error(`--${stray[0]} goes with --${stray[1]}.`);
  return action;
}

export function entityOf(flags: Flags): Entity | undefined {
  const { broker = [], topic = [], 'broker-defaults': defaults } = flags;
  const types = [
    ...(flags['entity-type'] ?? []),
    ...broker.map(() => 'brokers'),
    ...topic.map(() => 'topics'),
    ...(defaults ? ['brokers'] : []),
  ];
  const names = [...(flags['entity-name'] ?? []), ...broker, ...topic];
  const isDefault = flags['entity-default'] === true || defaults === true;
  const [type] = types;
  if (types.length > 1 || names.length + Number(isDefault) > 1) throw new Error('name one entity at a time.');
  if (type === undefined && names.length === 0 && !isDefault) return undefined;
  if (type !== 'brokers' && type !== 'topics') throw new Error('--entity-type must be brokers or topics.');
  if (type === 'topics' && isDefault) throw new Error("topics have no --entity-default. They inherit the brokers'.");
  return { type, name: names[0], isDefault };
}
