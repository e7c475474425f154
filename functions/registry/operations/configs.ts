import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { MAX_CONFIG_BYTES } from '../limits.ts';
import { type Config, DEFAULT_LEVEL } from '../model/config.ts';
import { type ConfigRecord, keys } from '../model/rows.ts';
import { requireValidRules } from '../model/rule-set.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { isRootScope, parseRelative, requireValidName, type Subject } from '../model/subject.ts';
import { put, remove } from '../model/writes.ts';
import type { Decision } from '../store/store.ts';
import { about } from './describe.ts';
import { requireNotReadOnly } from './guards.ts';

/** An absent field keeps its value, and `null` clears it. */
export type ConfigPatch = { readonly [Field in keyof Config]?: Config[Field] | null };

export function readConfig(snapshot: Snapshot, scope: Subject, inherited: boolean): Config {
  const config = inherited ? snapshot.config(scope) : snapshot.ownConfig(scope);
  if (config) return config;
  if (isRootScope(scope)) return {};
  throw refuse(
    'noConfig',
    `${quote(scope.qualified)} has no config of its own. Add defaultToGlobal=true for the one in force.`,
  );
}

/** Answers with the record as it then stands. */
export function updateConfig(snapshot: Snapshot, scope: Subject, patch: ConfigPatch): Decision<Config> {
  requireValidRules(patch.defaultRuleSet ?? undefined);
  requireValidRules(patch.overrideRuleSet ?? undefined);
  requireValidName(scope);
  if (patch.alias) snapshot.requireVisible(parseRelative(patch.alias, scope.context));
  requireNotReadOnly(snapshot, scope);

  const before = snapshot.ownConfig(scope);
  const given = Object.entries(patch).filter(([, value]) => value !== undefined);
  const fields = Object.entries({ ...before, ...Object.fromEntries(given) }).filter(([, value]) => value !== null);
  const after: Config = Object.fromEntries(fields);
  const config = JSON.stringify(after);
  if (Buffer.byteLength(config) > MAX_CONFIG_BYTES) throw refuse('tooLarge', 'A config may take 64 KiB at most.');
  if (config === JSON.stringify(before)) return { answer: after };

  const change = { action: 'set-config', ...about(scope), summary: describeEdit(before ?? {}, after) } as const;
  const mutations = [put<ConfigRecord>(keys.config(scope), { subject: scope.qualified, config })];
  return { answer: after, commit: { change, mutations } };
}

/** Answers with the record as it stood. */
export function deleteConfig(snapshot: Snapshot, scope: Subject): Decision<Config> {
  const before = snapshot.ownConfig(scope);
  if (!before && !isRootScope(scope)) throw refuse('subjectNotFound', `${quote(scope.qualified)} has no config.`);
  requireNotReadOnly(snapshot, scope);
  if (!before) return { answer: {} };

  const change = { action: 'delete-config', ...about(scope), summary: ['removed the config'] } as const;
  return { answer: before, commit: { change, mutations: [remove(keys.config(scope))] } };
}

function describeEdit(before: Config, after: Config): string[] {
  const fields = Object.keys({ ...before, ...after }) as (keyof Config)[];
  const phrases = fields
    .filter((field) => JSON.stringify(before[field]) !== JSON.stringify(after[field]))
    .map((field) => describeField(field, after));
  return phrases.length > 0 ? phrases : ['created an empty config'];
}

/** Most values are left out, as they can be long or name a subject that the reader may not see. */
function describeField(field: keyof Config, config: Config): string {
  if (field === 'compatibility') return `set compatibility to ${config.compatibility ?? DEFAULT_LEVEL}`;
  const value = config[field];
  if (value === undefined) return `cleared ${field}`;
  return typeof value === 'boolean' ? `set ${field} to ${value}` : `set ${field}`;
}
