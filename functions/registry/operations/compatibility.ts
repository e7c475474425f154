import type { Finding } from '../../formats/index.ts';
import { quote } from '../../platform/http/index.ts';
import { isRefusal, refuse } from '../errors.ts';
import { type Config, DEFAULT_LEVEL, DEFAULT_MODE, isTransitive, type Level } from '../model/config.ts';
import type { Content } from '../model/content.ts';
import { propertyOf } from '../model/metadata.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { type Candidate, readCandidate, type SchemaRequest, type Terms } from './candidate.ts';
import { parseStored, resolveStored, unlessInvalid } from './parsing.ts';

const RESERVED_PROPERTY = 'confluent:reserved';

/** Stands for the details of findings, which can name the fields of a schema that the caller may not see. */
const WITHHELD: Finding = {
  path: '/',
  change: "the details are withheld, as the old version refers to a subject outside this key's prefix",
  fix: 'ask with a key that covers every referenced subject',
};

export interface Incompatibility {
  /** Absent when the schema is at odds with its own metadata. */
  readonly against?: Version;
  readonly findings: readonly Finding[];
}

export interface Verdict {
  readonly compatible: boolean;
  readonly messages: readonly string[];
}

/** Tests a schema without registering it: against one version, or against those that the level picks. */
export function testCompatibility(
  snapshot: Snapshot,
  terms: Terms,
  request: SchemaRequest,
  { version, verbose }: { version?: number | 'latest'; verbose: boolean },
): Verdict {
  const chosen = version && snapshot.version(terms.subject, version);
  if (typeof version === 'number' && (!chosen || chosen.deleted)) {
    throw refuse('versionNotFound', `Version ${version} of ${quote(terms.subject.qualified)} was not found.`);
  }
  try {
    // An import is taken on trust, but a test gives the same verdict in every mode.
    const candidate = readCandidate(snapshot, { ...terms, mode: DEFAULT_MODE }, request, 'new');
    const found = findIncompatibility(snapshot, terms, candidate, chosen ? [chosen] : undefined);
    return { compatible: !found, messages: found ? messagesFor(found, terms.config) : [] };
  } catch (error) {
    if (verbose && isRefusal(error, 'invalidSchema')) return { compatible: false, messages: [error.message] };
    throw error;
  }
}

export function requireCompatible(snapshot: Snapshot, terms: Terms, candidate: Candidate): void {
  const found = findIncompatibility(snapshot, terms, candidate);
  if (!found) return;
  const rival = found.against ? `version ${found.against.version} of` : 'the reserved names in';
  const details = found.findings.map(describeFinding).join(', ');
  const level = terms.config.compatibility ?? DEFAULT_LEVEL;
  throw refuse(
    'incompatible',
    `The schema is incompatible with ${rival} ${quote(terms.subject.qualified)} under ${level}: [${details}]`,
  );
}

/** Goes from the newest version back, and stops at the first that fails. */
function findIncompatibility(
  snapshot: Snapshot,
  terms: Terms,
  candidate: Candidate,
  only?: readonly Version[],
): Incompatibility | undefined {
  const { config } = terms;
  const level = config.compatibility ?? DEFAULT_LEVEL;
  const misused = config.validateFields ? findReservedInUse(candidate) : [];
  if (misused.length > 0) return { findings: misused };
  if (level === 'NONE' && !config.validateFields) return undefined;

  const isRival = (content: Content): boolean => groupOf(content, config) === groupOf(candidate.content, config);
  // Fetched only as each version is reached, references would cost round trips, and a new start, for every version.
  const fetchReferences = (version: Version, content: Content): void => {
    if (content.references && isRival(content)) unlessInvalid(() => resolveStored(snapshot, version, content));
  };
  const versions = only ?? versionsToConsider(snapshot, terms, level);
  let isLatest = true;
  for (const [against, content] of snapshot.withContents(versions, isTransitive(level) ? fetchReferences : undefined)) {
    if (!isRival(content)) continue;
    const released = isLatest && config.validateFields ? findReservedReleased(content, candidate.content) : [];
    const findings = [...released, ...compare(snapshot, against, candidate, config)];
    if (findings.length > 0) return { against, findings };
    if (!isTransitive(level)) break;
    isLatest = false;
  }
  return undefined;
}

function groupOf({ metadata }: Content, { compatibilityGroup }: Config): string | undefined {
  return compatibilityGroup ? propertyOf(metadata, compatibilityGroup) : undefined;
}

/** Live ones, newest first. */
function versionsToConsider(snapshot: Snapshot, { subject, config }: Terms, level: Level): Version[] {
  const latest = snapshot.version(subject, 'latest');
  if (!latest) return [];
  if (!isTransitive(level) && !config.compatibilityGroup) return [latest];
  return snapshot
    .versions(subject)
    .filter(({ deleted }) => !deleted)
    .reverse();
}

function compare(snapshot: Snapshot, against: Version, { content, parsed }: Candidate, config: Config): Finding[] {
  const { compatibility: level = DEFAULT_LEVEL, compatibilityPolicy: policy = 'STRICT' } = config;
  if (level === 'NONE') return [];
  if (against.schemaType !== content.schemaType) {
    const change = `the schema type changed from ${against.schemaType} to ${content.schemaType}`;
    return [{ path: '/', change, fix: 'use another subject, or set the level to NONE' }];
  }
  const previous = parseStored(snapshot, against);
  const charge = (steps: number): void => snapshot.charge(steps);
  const findings = (['forward', 'backward'] as const)
    .filter((direction) => level.startsWith('FULL') || level.startsWith(direction.toUpperCase()))
    .flatMap((direction) =>
      parsed.use((format, next) => format.findIncompatibilities(previous.schema, next, { direction, policy, charge })),
    );
  if (previous.referenced.every(({ subject }) => snapshot.maySee(subject))) return findings;
  return [...new Set(findings.map(({ errorType }) => errorType))].map((errorType) => ({ ...WITHHELD, errorType }));
}

function reservedIn({ metadata }: Content): Set<string> {
  const names = propertyOf(metadata, RESERVED_PROPERTY)?.split(',') ?? [];
  return new Set(names.map((name) => name.trim()).filter(Boolean));
}

function findReservedInUse({ content, parsed }: Candidate): Finding[] {
  const reserved = reservedIn(content);
  if (reserved.size === 0) return [];
  return parsed
    .use((_format, { fieldNames }) => fieldNames)
    .filter((name) => reserved.has(name))
    .map((name) => ({
      path: '/',
      change: `field ${name} has a name listed in ${RESERVED_PROPERTY}`,
      fix: `rename ${name}`,
    }));
}

function findReservedReleased(previous: Content, next: Content): Finding[] {
  const reserved = reservedIn(next);
  return [...reservedIn(previous)]
    .filter((name) => !reserved.has(name))
    .map((name) => ({
      path: '/',
      change: `${name} was dropped from ${RESERVED_PROPERTY}`,
      fix: `keep ${name} in that list`,
    }));
}

function messagesFor({ against, findings }: Incompatibility, config: Config): string[] {
  const { validateFields = false, compatibility = DEFAULT_LEVEL } = config;
  return [
    ...findings.map(describeFinding),
    ...(against ? [`{oldSchemaVersion: ${against.version}}`] : []),
    `{validateFields: '${validateFields}', compatibility: '${compatibility}'}`,
  ];
}

/** In Confluent's layout, because tools search messages for `errorType:'NAME'`. */
function describeFinding({ errorType, path, change, fix }: Finding): string {
  return `{${errorType ? `errorType:'${errorType}', ` : ''}path:'${path}', description:'${change}', fix:'${fix}'}`;
}
