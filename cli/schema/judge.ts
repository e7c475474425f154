/** Compatibility as the registry decides it, for a schema that the registry cannot be asked about. */

import {
  type Finding,
  loadFormat,
  type ParsedSchema,
  type ParseOptions,
  type SchemaSource,
  type SchemaType,
} from '../../functions/formats/index.ts';
import { blame, type SchemaFile } from './files/index.ts';
import type { Config, Metadata, Registry, StoredVersion } from './registry.ts';

/** One file under one subject. */
export interface Target {
  readonly file: SchemaFile;
  readonly subject: string;
}

export interface Verdict {
  readonly level?: string;
  /** The version that the findings are against. */
  readonly against?: number;
  /** Only a registry's own objection, quoted, lacks a fix. */
  readonly findings: readonly (Omit<Finding, 'fix'> & { readonly fix?: string })[];
}

export interface Typed {
  readonly schemaType: SchemaType;
  readonly schema: ParsedSchema;
}

export async function parseFile(
  { path, schemaType }: Pick<SchemaFile, 'path' | 'schemaType'>,
  source: SchemaSource,
  options: ParseOptions,
): Promise<Typed> {
  const format = await loadFormat(schemaType);
  try {
    return { schemaType, schema: format.parse(source, options) };
  } catch (error) {
    return blame(path, error);
  }
}

async function parseVersion(registry: Registry, stored: StoredVersion): Promise<Typed> {
  const path = `version ${stored.version} of ${stored.subject}`;
  return parseFile({ path, schemaType: stored.schemaType }, await registry.sourceOf(stored), { validation: 'trusted' });
}

/** Goes from the newest version back, and stops at the first that fails. */
export async function judgeLocally(
  registry: Registry,
  { file, subject }: Target,
  source: SchemaSource,
): Promise<Verdict> {
  const config = await registry.config(subject);
  const { compatibilityLevel: level, validateFields } = config;
  const validation = config.validateNewSchemas === false ? 'lenient' : 'strict';
  const next = await parseFile(file, source, { validation, validateFields });

  for await (const rival of rivalsOf(registry, subject, config)) {
    const findings = await compare(await parseVersion(registry, rival), next, level, config.compatibilityPolicy);
    if (findings.length > 0) return { level, against: rival.version, findings };
  }
  return { level, findings: [] };
}

export async function compare(
  previous: Typed,
  next: Typed,
  level: string,
  policy: Config['compatibilityPolicy'] = 'STRICT',
): Promise<Finding[]> {
  if (previous.schemaType !== next.schemaType) {
    const change = `the schema type changed from ${previous.schemaType} to ${next.schemaType}`;
    return [{ path: '/', change, fix: 'use another subject, or set the level to NONE' }];
  }
  const format = await loadFormat(next.schemaType);
  return (['forward', 'backward'] as const)
    .filter((direction) => level.startsWith('FULL') || level.startsWith(direction.toUpperCase()))
    .flatMap((direction) => format.findIncompatibilities(previous.schema, next.schema, { direction, policy }));
}

/** The versions that the level and the compatibility group pick, newest first. */
async function* rivalsOf(registry: Registry, subject: string, config: Config): AsyncGenerator<StoredVersion> {
  const { compatibilityLevel: level, compatibilityGroup: property } = config;
  if (level === 'NONE') return;
  const groupOf = (metadata: Metadata): string | undefined =>
    Object.entries(metadata?.properties ?? {}).find(([name]) => name === property)?.[1];

  let latest: StoredVersion | undefined;
  for (const version of (await registry.versions(subject)).reverse()) {
    const stored = await registry.version(subject, version);
    latest ??= stored;
    // A file has no metadata of its own, so it inherits the latest version's.
    const group = groupOf(config.overrideMetadata) ?? groupOf(latest.metadata) ?? groupOf(config.defaultMetadata);
    if (groupOf(stored.metadata) !== group) continue;
    yield stored;
    if (!level.endsWith('_TRANSITIVE')) return;
  }
}
