import type { Metadata } from './metadata.ts';
import type { RuleSet } from './rule-set.ts';

export const LEVELS = [
  'NONE',
  'BACKWARD',
  'BACKWARD_TRANSITIVE',
  'FORWARD',
  'FORWARD_TRANSITIVE',
  'FULL',
  'FULL_TRANSITIVE',
] as const;
export type Level = (typeof LEVELS)[number];
export const DEFAULT_LEVEL: Level = 'BACKWARD';

export const isTransitive = (level: Level): boolean => level.endsWith('_TRANSITIVE');

export const POLICIES = ['STRICT', 'LENIENT'] as const;

export const MODES = ['READWRITE', 'READONLY', 'READONLY_OVERRIDE', 'IMPORT', 'FORWARD'] as const;
export type Mode = (typeof MODES)[number];
export const DEFAULT_MODE: Mode = 'READWRITE';

export const isReadOnly = (mode: Mode): boolean => mode === 'READONLY' || mode === 'READONLY_OVERRIDE';
export const isImporting = (mode: Mode): boolean => mode === 'IMPORT' || mode === 'FORWARD';

/** The record of one subject or context. The nearest record is used whole: fields are not inherited one by one. */
export interface Config {
  readonly compatibility?: Level;
  readonly compatibilityPolicy?: (typeof POLICIES)[number];
  /** Names a metadata property. Only versions with the same value of it are compared. */
  readonly compatibilityGroup?: string;
  readonly alias?: string;
  readonly aliasForDeks?: string;
  readonly normalize?: boolean;
  readonly validateFields?: boolean;
  readonly validateNewSchemas?: boolean;
  readonly validateRules?: boolean;
  readonly defaultMetadata?: Metadata;
  readonly overrideMetadata?: Metadata;
  readonly defaultRuleSet?: RuleSet;
  readonly overrideRuleSet?: RuleSet;
}
