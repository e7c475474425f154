import { isDeepStrictEqual } from 'node:util';
import { maySee } from '../../platform/caller.ts';
import {
  ANY_CONTEXT,
  type Content,
  parseRelative,
  parseSubject,
  type StoredVersion,
  type Subject,
  subjectIn,
} from '../../registry/index.ts';
import { originalOf } from '../naming.ts';
import { nameOf } from './destination.ts';
import { isForbidden, isStillReferenced, Refusal, tolerating } from './failures.ts';
import type { Link } from './link.ts';
import { softDelete } from './remove.ts';

/** Makes the destination hold a version as the source holds it now. Doing so again changes nothing. */
export async function exportVersion(link: Link, item: StoredVersion): Promise<void> {
  if (!(await wouldEcho(link, item))) await copy(link, item, undefined);
}

async function copy(link: Link, item: StoredVersion, isReferenced: true | undefined): Promise<void> {
  if (!(await copyReferences(link, item))) return;

  const target = link.targetOf(item.subject);
  const holdings = await link.holdings(target);
  const held = holdings.get(item.version);
  if (held) {
    await requireSame(link, item, target);
    // This is the copy, and the destination has the original, which is its owner's to change.
    if (item.isImported && !(await isImporting(link, target))) return;
  }

  await link.ledger.record({ subject: item.subject, target: target.qualified, isReferenced }, item.version);
  if (!held || (held === 'deleted' && !item.deleted)) {
    await importVersion(link, item, target);
    await restoreDisplaced(link, item, target);
  }
  if (item.deleted && holdings.get(item.version) === 'live') {
    // If a referrer is in the way, its own delete is still ahead in the log, and so is this one.
    await softDelete(link, item.subject, item.version).catch(tolerating(isStillReferenced));
  }
}

/** False if one is gone, for then so is the version that referred to it. */
async function copyReferences(link: Link, item: StoredVersion): Promise<boolean> {
  const from = parseSubject(item.subject);
  for (const { subject, version } of item.content.references ?? []) {
    const { qualified } = parseRelative(subject, from.context);
    if (!maySee(link.exporter, qualified)) {
      throw new Refusal(
        `Could not export ${nameOf(from, item.version)}: it refers to a subject outside the prefix of the key that ` +
          'created the exporter. Leave it out, or create the exporter with a wider key.',
      );
    }
    const exists = await link.once(`referenced ${version} ${qualified}`, async () => {
      const referenced = await link.source.version(qualified, version);
      if (referenced) await copy(link, referenced, true);
      return referenced !== undefined;
    });
    if (!exists) return false;
  }
  return true;
}

function contentFor({ naming }: Link, { subject, content }: StoredVersion): Content {
  const from = parseSubject(subject);
  return { ...content, references: content.references?.map((reference) => naming.reference(reference, from)) };
}

/** Checked here, because Confluent's registry lets an import overwrite a version. */
async function requireSame(link: Link, item: StoredVersion, target: Subject): Promise<void> {
  const held = await link.destination.version(target, item.version);
  const content = contentFor(link, item);
  const parts = ['schema', 'references', 'metadata', 'ruleSet'] as const;
  const isVerbatim = parts.every((part) => isDeepStrictEqual(held[part], content[part]));
  if (held.id === item.id && (isVerbatim || (await link.destination.idOf(target, content)) === item.id)) return;
  throw new Refusal(
    `Could not import ${nameOf(target, item.version)} with ID ${item.id}: the destination has another schema as ` +
      `that version, with ID ${held.id}. Delete it there for good, or export to another context.`,
  );
}

async function importVersion(link: Link, item: StoredVersion, target: Subject): Promise<void> {
  await link.once(`claimed ${target.qualified}`, () => claim(link, target));
  await link.destination.register(target, item, contentFor(link, item));
  (await link.holdings(target)).set(item.version, 'live');
}

/** An import removes the subject's lower soft-deleted versions of the same ID, even those that the source has kept. */
async function restoreDisplaced(link: Link, item: StoredVersion, target: Subject): Promise<void> {
  const holdings = await link.holdings(target);
  if (![...holdings.values()].includes('deleted')) return;
  const twins = (await link.source.versions(item.subject)).filter(
    ({ id, version }) => id === item.id && version < item.version && holdings.get(version) === 'deleted',
  );
  if (twins.length === 0) return;

  const remaining = await link.destination.holdings(target);
  for (const { version } of twins.filter((twin) => !remaining.has(twin.version)).reverse()) {
    await importVersion(link, { ...item, version }, target);
    await softDelete(link, item.subject, version);
  }
}

function isImporting(link: Link, target: Subject): Promise<boolean> {
  return link.once(`importing ${target.qualified}`, () => link.destination.isImporting(target));
}

/** A context that only the exporter fills is closed as a whole, so that nobody there takes an ID that it will need. */
async function claim(link: Link, target: Subject): Promise<void> {
  const { destination, naming } = link;
  if (await destination.isImporting(target)) return;

  const context = subjectIn(target.context);
  if (naming.contextPrefix !== '' && (await destination.isEmpty(context).catch(tolerating(isForbidden)))) {
    await destination.startImporting(context).catch(tolerating(isForbidden));
    if (await destination.isImporting(target)) return;
  }
  await destination.startImporting(target);
}

/** Whether the version is a copy that would go round again, under a longer name each time. */
async function wouldEcho(link: Link, item: StoredVersion): Promise<boolean> {
  if (!item.isImported) return false;
  const subject = parseSubject(item.subject);
  if (link.naming.hasMarked(subject)) return true;

  const original = originalOf(subject);
  const spansContexts = link.exporter.definition.subjects.some((entry) => entry.startsWith(ANY_CONTEXT));
  if (!original || !spansContexts || link.naming.contextPrefix === '') return false;
  const holdings = await link.holdings(original).catch(tolerating(isForbidden));
  if (!holdings?.has(item.version) || (await isImporting(link, original))) return false;
  const { id, schema } = await link.destination.version(original, item.version);
  return id === item.id && schema === item.content.schema;
}
