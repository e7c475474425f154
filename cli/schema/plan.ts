/** Works out what registering a file would do, without writing anything. */

import type { Dependency, SchemaSource } from '../../functions/formats/index.ts';
import { RegistryError } from '../client.ts';
import { requireOneFileEach } from './files/index.ts';
import { judgeLocally, parseFile, type Target, type Verdict } from './judge.ts';
import { inContextOf, type Registry, type SchemaRequest } from './registry.ts';

export interface Step extends Target, Verdict {
  readonly status: 'unchanged' | 'compatible' | 'incompatible';
  /** The version that has this schema, or that would. */
  readonly version: number;
  readonly id?: number;
  readonly checkedBy: 'registry' | 'local';
}

/** Imports come before their importers, so the file itself is last. */
export async function plan(registry: Registry, root: Target): Promise<Step[]> {
  const targets = inOrder(root);
  requireOneFileEach('subject', targets, ({ subject }) => subject);

  const steps = new Map<string, Step>();
  const sources = new Map<string, SchemaSource>();
  for (const target of targets) {
    const references = target.file.imports.map(({ name, subject: written, file }): Dependency => {
      const subject = inContextOf(target.subject, written);
      const below = sources.get(subject)?.references ?? [];
      return { name, subject, version: steps.get(subject)?.version ?? 0, text: file.text, references: below };
    });
    const source = { text: target.file.text, references };
    await parseFile(target.file, source, { validation: 'lenient' });

    const canAsk = references.every(({ subject }) => steps.get(subject)?.status === 'unchanged');
    const request = canAsk ? requestFor(target, steps) : undefined;
    steps.set(target.subject, await planStep(registry, target, source, request).catch(naming(target)));
    sources.set(target.subject, source);
  }
  return [...steps.values()];
}

/** `known` has the version of each import, by subject. */
export function requestFor({ file, subject }: Target, known: ReadonlyMap<string, { version: number }>): SchemaRequest {
  const references = file.imports.map((each) => ({
    name: each.name,
    subject: each.subject,
    version: known.get(inContextOf(subject, each.subject))?.version ?? 0,
  }));
  return { schemaType: file.schemaType, schema: file.text, references };
}

/** There is no request while an import is unregistered, since a registry can only be asked about what it holds. */
async function planStep(
  registry: Registry,
  target: Target,
  source: SchemaSource,
  request: SchemaRequest | undefined,
): Promise<Step> {
  const found = request && (await registry.lookUp(target.subject, request));
  if (found) {
    return {
      ...target,
      status: 'unchanged',
      version: found.version,
      id: found.id,
      checkedBy: 'registry',
      findings: [],
    };
  }
  const verdict = request
    ? await askRegistry(registry, target, source, request)
    : await judgeLocally(registry, target, source);
  return {
    ...target,
    ...verdict,
    status: verdict.findings.length === 0 ? 'compatible' : 'incompatible',
    version: ((await registry.versions(target.subject, true)).at(-1) ?? 0) + 1,
    checkedBy: request ? 'registry' : 'local',
  };
}

/** The verdict is the registry's. The findings are worked out here, so that they have a fix whatever the registry. */
async function askRegistry(
  registry: Registry,
  target: Target,
  source: SchemaSource,
  request: SchemaRequest,
): Promise<Verdict> {
  const objections = await registry.test(target.subject, request);
  if (!objections) return { findings: [] };
  const explained = await judgeLocally(registry, target, source).catch(() => undefined);
  if (explained?.findings.length) return explained;
  const change = objections.join(' ') || 'the registry gave no reason';
  return { level: explained?.level, findings: [{ path: '/', change }] };
}

/** With many imports, a refusal is of little use until it says which file it is about. */
function naming({ file }: Target): (error: unknown) => never {
  return (error) => {
    if (error instanceof RegistryError) error.message = `${file.path}: ${error.message}`;
    throw error;
  };
}

function inOrder(root: Target): Target[] {
  const ordered: Target[] = [];
  const seen = new Set<string>();
  function visit(target: Target): void {
    const key = JSON.stringify([target.subject, target.file.path]);
    if (seen.has(key)) return;
    seen.add(key);
    for (const { file, subject } of target.file.imports) visit({ file, subject: inContextOf(target.subject, subject) });
    ordered.push(target);
  }
  visit(root);
  return ordered;
}
