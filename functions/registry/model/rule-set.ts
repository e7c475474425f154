import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';

export const RULE_KINDS = ['TRANSFORM', 'CONDITION'] as const;
const MIGRATION_MODES = ['UPGRADE', 'DOWNGRADE', 'UPDOWN'] as const;
const DATA_MODES = ['WRITE', 'READ', 'WRITEREAD'] as const;
export const RULE_MODES = [...MIGRATION_MODES, ...DATA_MODES] as const;
export const RULE_PLACES = ['ALL', 'CLIENT', 'GATEWAY', 'SERVER', 'NONE'] as const;

/** Weir stores rules and hands them out. Clients run them. */
export interface Rule {
  readonly name?: string;
  readonly doc?: string;
  readonly kind: (typeof RULE_KINDS)[number];
  readonly mode: (typeof RULE_MODES)[number];
  readonly type?: string;
  readonly tags?: readonly string[];
  readonly params?: Readonly<Record<string, string>>;
  readonly expr?: string;
  readonly onSuccess?: string;
  readonly onFailure?: string;
  readonly disabled: boolean;
}

/** Built only by {@link ruleSetOf}, so that equal rule sets have equal JSON. */
export interface RuleSet {
  readonly migrationRules?: readonly Rule[];
  readonly domainRules?: readonly Rule[];
  readonly encodingRules?: readonly Rule[];
  readonly enableAt?: (typeof RULE_PLACES)[number];
}

type RuleList = 'migrationRules' | 'domainRules' | 'encodingRules';

export function ruleSetOf(
  rulesFor: (list: RuleList) => readonly Rule[] | undefined,
  enableAt: RuleSet['enableAt'],
): RuleSet {
  const unlessEmpty = (list: RuleList): readonly Rule[] | undefined => {
    const rules = rulesFor(list);
    return rules?.length ? rules : undefined;
  };
  return {
    migrationRules: unlessEmpty('migrationRules'),
    domainRules: unlessEmpty('domainRules'),
    encodingRules: unlessEmpty('encodingRules'),
    enableAt,
  };
}

export function rulesIn({ migrationRules = [], domainRules = [], encodingRules = [] }: RuleSet = {}): Rule[] {
  return [...migrationRules, ...domainRules, ...encodingRules];
}

/** In each list, a later rule takes the place of an earlier one of the same name, at the end. */
export function overlayRuleSets(...layers: (RuleSet | undefined)[]): RuleSet | undefined {
  const given = layers.filter((layer) => layer !== undefined);
  if (given.length === 0) return undefined;
  const merged = (list: RuleList): Rule[] => {
    const rules = given.flatMap((layer) => layer[list] ?? []);
    const lastByName = new Map(rules.map(({ name }, index) => [name, index]));
    return rules.filter(({ name }, index) => lastByName.get(name) === index);
  };
  return ruleSetOf(merged, given.findLast(({ enableAt }) => enableAt)?.enableAt);
}

export function withoutRules(ruleSet: RuleSet, names: readonly string[]): RuleSet {
  const unwanted = new Set<string | undefined>(names);
  return ruleSetOf((list) => ruleSet[list]?.filter(({ name }) => !unwanted.has(name)), ruleSet.enableAt);
}

export function requireValidRules(ruleSet: RuleSet | undefined): void {
  const migrations = new Set(ruleSet?.migrationRules);
  const seen = new Set<string>();
  for (const rule of rulesIn(ruleSet)) {
    const name = rule.name ?? '';
    const problem = seen.has(name) ? 'its name is used twice' : findProblem(rule, migrations.has(rule));
    if (problem) throw refuse('invalidRuleSet', `Rule ${quote(name)} is invalid: ${problem}.`);
    seen.add(name);
  }
}

function findProblem({ name = '', type, mode, onSuccess, onFailure }: Rule, isMigration: boolean): string | undefined {
  if (!/^[\p{L}_][\p{L}\p{Nd}_-]{0,255}$/u.test(name)) {
    return 'a name is 1 to 256 letters, digits, _ or -, starting with a letter or _';
  }
  if (type === undefined) return 'it has no type';
  const modes: readonly string[] = isMigration ? MIGRATION_MODES : DATA_MODES;
  if (!modes.includes(mode)) return `in its list, mode must be one of ${modes.join(', ')}`;
  const hasTwoActions = [onSuccess, onFailure].some((action) => action?.includes(','));
  if (hasTwoActions && mode !== 'UPDOWN' && mode !== 'WRITEREAD') return 'two actions need mode UPDOWN or WRITEREAD';
  return undefined;
}
