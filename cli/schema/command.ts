import { parseArgs } from 'node:util';
import { connect, CONNECTION_FLAGS, CONNECTION_HELP, RegistryError } from '../client.ts';
import { diffFiles, diffWithVersion } from './diff.ts';
import { loadSchemaFile, type SchemaFile } from './files/index.ts';
import type { Target } from './judge.ts';
import type { Outcome } from './outcome.ts';
import { check, register } from './publish.ts';
import { Registry } from './registry.ts';

const HELP = `Usage: weir schema ACTION [OPTIONS]

Works with .avsc, .proto and .json files, and with Weir or any Confluent-compatible registry.

  check FILE --subject S                 Test a file and its imports for compatibility. Writes nothing
  register FILE --subject S              Register a file, after its imports
  diff OLD-FILE NEW-FILE                 Show what changed
  diff FILE --subject S [--version N]    Show what changed since a registered version
  get --subject S [--version N]          Print a registered schema
  get --id ID                            Print a schema by its ID
  list [--prefix TEXT]                   List subjects
  list --subject S                       List a subject's versions

  -s, --subject S      The subject
  --version N          A version number (default latest)
  -I, --include PATH   Where to look for imports. May be repeated
  --reference NAME=S   Keep the import NAME under the subject S. May be repeated
  --type FORMAT        avro, protobuf or json (default: by the file's extension)
  --normalize          Have the registry normalize schemas
  --json               Print the result as JSON
${CONNECTION_HELP}

The exit code is 1 for an incompatible schema, 2 for any other failure, and otherwise 0.`;

const FLAGS = {
  ...CONNECTION_FLAGS,
  subject: { type: 'string', short: 's' },
  version: { type: 'string' },
  id: { type: 'string' },
  prefix: { type: 'string' },
  include: { type: 'string', short: 'I', multiple: true },
  reference: { type: 'string', multiple: true },
  type: { type: 'string' },
  normalize: { type: 'boolean' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];
type Action = (operands: string[], flags: Flags) => Promise<Outcome>;

const ACTIONS = new Map<string, Action>([
  ['check', async (files, flags) => check(registryOf(flags), await targetOf(files, flags))],
  ['register', async (files, flags) => register(registryOf(flags), await targetOf(files, flags))],
  ['diff', diff],
  ['get', get],
  ['list', list],
]);

/** Flags that would mislead if the other actions passed over them. */
const ONLY_FOR = { version: ['diff', 'get'], id: ['get'], prefix: ['list'] };

export async function runSchema(args: string[]): Promise<number> {
  try {
    const { values: flags, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
    const [name = 'help', ...operands] = positionals;
    if (flags.help || (name === 'help' && args.length <= 1)) {
      console.log(HELP);
      return 0;
    }
    const { lines, json, incompatible } = await actionFor(name, flags)(operands, flags);
    if (flags.json) console.log(JSON.stringify(json, undefined, 2));
    else if (lines.length > 0) console.log(lines.join('\n'));
    return incompatible ? 1 : 0;
  } catch (error) {
    if (args.includes('--json') && error instanceof Error) {
      const codes = error instanceof RegistryError && { status: error.status, error_code: error.errorCode };
      console.log(JSON.stringify({ error: { message: error.message, ...codes } }, undefined, 2));
    }
    throw error;
  }
}

function actionFor(name: string, flags: Flags): Action {
  const action = ACTIONS.get(name);
  if (!action) throw new Error(`the action must be one of ${[...ACTIONS.keys()].join(', ')}. See --help.`);
  const [stray] = Object.entries(ONLY_FOR).find(([flag, names]) => flag in flags && !names.includes(name)) ?? [];
  if (stray !== undefined) throw new Error(`${name} does not take --${stray}.`);
  return action;
}

async function diff([first, second, ...rest]: string[], flags: Flags): Promise<Outcome> {
  const { subject, version } = flags;
  if (first !== undefined && second === undefined && subject !== undefined) {
    const [file, registry] = [await load(first, flags), registryOf(flags)];
    return diffWithVersion(registry, await registry.version(subject, versionOf(flags)), file);
  }
  if (first === undefined || second === undefined || rest.length > 0 || (subject ?? version) !== undefined) {
    throw new Error('diff takes two files, or one file and --subject.');
  }
  return diffFiles(await load(first, flags), await load(second, flags));
}

async function get(operands: string[], flags: Flags): Promise<Outcome> {
  const subject = subjectOf(operands, flags);
  if (flags.id !== undefined && flags.version === undefined) {
    const stored = await registryOf(flags).schema(positiveNumber('--id', flags.id), subject);
    return { lines: [stored.schema.trimEnd()], json: stored };
  }
  if (subject === undefined || flags.id !== undefined) throw new Error('get takes --subject and --version, or --id.');
  const stored = await registryOf(flags).version(subject, versionOf(flags));
  return { lines: [stored.schema.trimEnd()], json: stored };
}

async function list(operands: string[], flags: Flags): Promise<Outcome> {
  const subject = subjectOf(operands, flags);
  if (subject === undefined) {
    const subjects = await registryOf(flags).subjects(flags.prefix);
    return { lines: subjects, json: subjects };
  }
  if (flags.prefix !== undefined) throw new Error('list takes --subject or --prefix, not both.');
  const versions = await registryOf(flags).versions(subject);
  if (versions.length === 0) throw new Error(`there is no subject ${subject}.`);
  return { lines: versions.map(String), json: versions };
}

function registryOf(flags: Flags): Registry {
  return new Registry(connect(flags), flags.normalize ?? false);
}

async function targetOf([file, ...rest]: string[], flags: Flags): Promise<Target> {
  if (file === undefined || rest.length > 0) throw new Error('give exactly one schema file.');
  if (!flags.subject) throw new Error("give --subject. For a topic's values it is usually TOPIC-value.");
  return { file: await load(file, flags), subject: flags.subject };
}

function load(file: string, { type, include = [], reference = [] }: Flags): Promise<SchemaFile> {
  const subjects = reference.map((text): [string, string] => {
    const [, name, subject] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    if (name === undefined || subject === undefined) throw new Error('--reference takes NAME=SUBJECT.');
    return [name, subject];
  });
  return loadSchemaFile(file, { type, includes: include, subjects: new Map(subjects) });
}

/** Where no file is involved, the subject may be given without its flag. */
function subjectOf(operands: string[], { subject }: Flags): string | undefined {
  if (operands.length > (subject === undefined ? 1 : 0)) throw new Error('give one subject at most.');
  return subject ?? operands[0];
}

function versionOf({ version = 'latest' }: Flags): number | 'latest' {
  return version === 'latest' ? version : positiveNumber('--version', version);
}

function positiveNumber(flag: string, text: string): number {
  if (!/^[1-9]\d{0,9}$/.test(text)) throw new Error(`${flag} must be a whole number from 1 up.`);
  return Number(text);
}
