import { parseArgs } from 'node:util';
import { connect, CONNECTION_FLAGS, CONNECTION_HELP } from '../../client.ts';
import { compareRegistries } from '../compare/index.ts';
import { Maintenance } from '../maintenance/api.ts';
import { audit } from '../maintenance/audit.ts';
import { parseContext } from '../model/names.ts';
import { printReport } from '../report.ts';
import { connectSides, SIDE_FLAGS, SIDE_HELP } from './sides.ts';

const HELP = `Usage: weir verify --from URL --to URL [OPTIONS]
       weir verify --url URL [OPTIONS]

With --from and --to, compares two registries, answer by answer. Exits with 1 if they differ.

${SIDE_HELP}
  --context NAME       Compare only this context. The default one is .
  --to-context NAME    Where the destination keeps that context, if elsewhere
  --subject-prefix P   Compare only subjects whose names, without their context, start so
  --schemas-only       Leave out configs, modes, empty contexts and ID counters

With --url, audits one Weir against its log. Exits with 1 on a fault. Needs an administrator's key.

${CONNECTION_HELP}`;

const FLAGS = {
  ...CONNECTION_FLAGS,
  ...SIDE_FLAGS,
  context: { type: 'string' },
  'to-context': { type: 'string' },
  'subject-prefix': { type: 'string' },
  'schemas-only': { type: 'boolean' },
} as const;

export async function runVerify(args: string[]): Promise<number> {
  const { values: flags } = parseArgs({ args, options: FLAGS });
  if (flags.help) {
    console.log(HELP);
    return 0;
  }
  const given = Object.keys(flags).filter((name) => name !== 'timeout');
  const forAudit = given.filter((name) => Object.hasOwn(CONNECTION_FLAGS, name));
  if (forAudit.length === given.length) {
    return printReport(await audit(await Maintenance.require(connect(flags))), 'fault');
  }
  if (forAudit.length > 0) throw new Error(`--${forAudit[0]} is for an audit, and the other flags for a comparison.`);

  const { from, to, also } = connectSides(flags);
  const toContext = flags['to-context'] === undefined ? undefined : parseContext(flags['to-context']);
  const context = flags.context === undefined && !toContext ? undefined : parseContext(flags.context ?? '');
  const selection = { context, toContext, subjectPrefix: flags['subject-prefix'], schemasOnly: flags['schemas-only'] };
  return printReport(await compareRegistries(from, to, { ...selection, also, mayBeLinked: true }), 'difference');
}
