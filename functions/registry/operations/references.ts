import type { Dependency } from '../../formats/index.ts';
import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { MAX_REFERENCE_DEPTH, MAX_REFERENCED_BYTES, MAX_REFERENCES } from '../limits.ts';
import type { Content, Reference } from '../model/content.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { compareText, parseRelative, type Subject } from '../model/subject.ts';

/** A referenced schema is parsed again for each schema that uses it. */
const BYTES_PER_STEP = 8;
const STEPS_PER_REFERENCE = 20;

/** A reference as a request gives it. */
export type GivenReference = Partial<Reference>;

export interface Resolved {
  readonly dependencies: readonly Dependency[];
  /** Every version reached, directly or not. */
  readonly versions: readonly Version[];
}

/** Checks a request's references and gives them as they are stored: with -1 replaced by the latest version. */
export function pinReferences(
  snapshot: Snapshot,
  context: string,
  given: readonly GivenReference[],
  { liveOnly }: { liveOnly: boolean },
): Reference[] {
  if (given.length > MAX_REFERENCES) throw tooMany();
  return snapshot.view.together(given, ({ name, subject, version }) => {
    if (name === undefined || subject === undefined || version === undefined) {
      throw refuse('invalidSchema', 'Each reference needs a name, a subject and a version.');
    }
    const target = snapshot.requireVisible(parseRelative(subject, context));
    const found =
      version === -1 || version > 0 ? snapshot.version(target, version === -1 ? 'latest' : version) : undefined;
    if (!found || (liveOnly && found.deleted)) throw missing({ name, subject: target.qualified, version }, found);
    return { name, subject, version: found.version };
  });
}

export function normalizeReferences(references: readonly Reference[]): Reference[] {
  const distinct = new Map(references.map((reference) => [JSON.stringify(reference), reference]));
  return [...distinct.values()].sort((a, b) => compareText(a.subject, b.subject) || a.version - b.version);
}

interface Target {
  readonly subject: Subject;
  readonly reference: Reference;
  readonly address: string;
}

interface Node {
  readonly version: Version;
  readonly content: Content;
  readonly targets: readonly Target[];
}

function targetsOf(references: readonly Reference[], context: string): Target[] {
  return references.map((reference) => {
    const subject = parseRelative(reference.subject, context);
    return { subject, reference, address: `${reference.version} ${subject.qualified}` };
  });
}

/** Follows references to their ends, soft-deleted targets included. */
export function resolveReferences(
  snapshot: Snapshot,
  context: string,
  references: readonly Reference[] = [],
): Resolved {
  const roots = targetsOf(references, context);
  const nodes = loadGraph(snapshot, roots);
  const built = new Map<string, { references: Dependency[]; height: number }>();

  function build(targets: readonly Target[]): { references: Dependency[]; height: number } {
    let height = 0;
    const dependencies = targets.map(({ subject, reference, address }): Dependency => {
      const node = nodes.get(address);
      const below = built.get(address) ?? build(node?.targets ?? []);
      built.set(address, below);
      height = Math.max(height, below.height + 1);
      return {
        ...reference,
        subject: subject.qualified,
        text: node?.content.schema ?? '',
        references: below.references,
      };
    });
    if (height > MAX_REFERENCE_DEPTH) {
      throw refuse('invalidSchema', `References may form a chain of at most ${MAX_REFERENCE_DEPTH} schemas.`);
    }
    return { references: dependencies, height };
  }

  return { dependencies: build(roots).references, versions: [...nodes.values()].map(({ version }) => version) };
}

/** Level by level, so that each level costs the same round trips however wide it is. */
function loadGraph(snapshot: Snapshot, roots: readonly Target[]): Map<string, Node> {
  const nodes = new Map<string, Node>();
  let bytes = 0;
  for (let level = roots; level.length > 0;) {
    const fresh = [...new Map(level.map((target) => [target.address, target])).values()].filter(
      ({ address }) => !nodes.has(address),
    );
    if (nodes.size + fresh.length > MAX_REFERENCES) throw tooMany();

    const found = snapshot.view.together(fresh, (target) => {
      const version = snapshot.version(target.subject, target.reference.version);
      if (!version) throw missing(target.reference, version);
      return { target, version };
    });
    const levelBytes = found.reduce((sum, { version }) => sum + version.bytes, 0);
    bytes += levelBytes;
    if (bytes > MAX_REFERENCED_BYTES) throw refuse('invalidSchema', 'The referenced schemas exceed 16 MiB together.');
    snapshot.charge(level.length * STEPS_PER_REFERENCE + levelBytes / BYTES_PER_STEP);

    level = snapshot.view
      .together(found, ({ target, version }) => {
        const content = snapshot.content(version);
        const targets = targetsOf(content.references ?? [], target.subject.context);
        nodes.set(target.address, { version, content, targets });
        return targets;
      })
      .flat();
  }
  return nodes;
}

function missing({ name, subject, version }: Reference, found: Version | undefined): Error {
  const target = `${version === -1 ? 'the latest version' : `version ${version}`} of ${quote(subject)}`;
  return refuse(
    'invalidSchema',
    `Reference ${quote(name)} is to ${target}, which ${found ? 'is deleted' : 'does not exist'}.`,
  );
}

function tooMany(): Error {
  return refuse('invalidSchema', `A schema may have at most ${MAX_REFERENCES} references, direct and indirect.`);
}
