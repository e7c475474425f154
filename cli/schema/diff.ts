import { transitiveDependencies } from '../../functions/formats/dependencies.ts';
import { type Dependency, loadFormat, type SchemaSource, type SchemaType } from '../../functions/formats/index.ts';
import type { Import, SchemaFile } from './files/index.ts';
import { compare, parseFile, type Typed } from './judge.ts';
import { describeFindings, type Outcome } from './outcome.ts';
import type { Registry, StoredVersion } from './registry.ts';

/** No registered version has this number, so an import that bears it is always compared by content. */
const UNREGISTERED = 0;

interface Side {
  readonly path: string;
  readonly schemaType: SchemaType;
  readonly source: SchemaSource;
}

type Identify = (reference: Import) => Pick<Dependency, 'subject' | 'version'>;

export function diffFiles(previous: SchemaFile, next: SchemaFile): Promise<Outcome> {
  return diff(
    sideOf(previous, ({ subject }) => ({ subject, version: 1 })),
    next,
  );
}

export async function diffWithVersion(registry: Registry, stored: StoredVersion, next: SchemaFile): Promise<Outcome> {
  const path = `version ${stored.version} of ${stored.subject}`;
  return diff({ path, schemaType: stored.schemaType, source: await registry.sourceOf(stored) }, next);
}

async function diff(previous: Side, file: SchemaFile): Promise<Outcome> {
  const [before, after] = [await parse(previous), await parse(sideOf(file, unregistered))];
  const changes = await changesBetween(previous, file);
  const backward = await compare(before, after, 'BACKWARD');
  const forward = await compare(before, after, 'FORWARD');

  const lines = [
    `From ${previous.path} to ${file.path}:`,
    ...(changes.length === 0 ? ['no changes'] : changes).map((change) => `  - ${change}`),
    `Backward compatible: ${backward.length === 0 ? 'yes' : 'no'}`,
    ...describeFindings(backward),
    `Forward compatible: ${forward.length === 0 ? 'yes' : 'no'}`,
    ...describeFindings(forward),
  ];
  return { lines, json: { from: previous.path, to: file.path, changes, findings: { backward, forward } } };
}

async function changesBetween(previous: Side, file: SchemaFile): Promise<string[]> {
  if (previous.schemaType !== file.schemaType) {
    return [`changed the schema type from ${previous.schemaType} to ${file.schemaType}`];
  }
  const format = await loadFormat(file.schemaType);
  const describe = async (before: SchemaSource, after: SchemaSource): Promise<string[]> =>
    format.describeChanges(
      (await parse({ ...previous, source: before })).schema,
      (await parse({ ...file, source: after })).schema,
    );

  // A file's imports have no version, so they borrow their namesakes', and only their content can differ.
  const namesakes = new Map(transitiveDependencies(previous.source).map((each) => [each.name, each]));
  const { source } = sideOf(file, (each) => namesakes.get(each.name) ?? unregistered(each));
  const changes = await describe(previous.source, source);
  // The other formats follow their references themselves.
  for (const imported of file.schemaType === 'PROTOBUF' ? transitiveDependencies(source) : []) {
    const namesake = namesakes.get(imported.name);
    const inside = namesake ? await describe(namesake, imported) : [];
    changes.push(...inside.map((change) => `in ${imported.name}, ${change}`));
  }
  return changes;
}

function unregistered({ subject }: Import): ReturnType<Identify> {
  return { subject, version: UNREGISTERED };
}

function parse(side: Side): Promise<Typed> {
  return parseFile(side, side.source, { validation: 'lenient' });
}

function sideOf(root: SchemaFile, identify: Identify): Side {
  const known = new Map<SchemaFile, SchemaSource>();
  function sourceOf(file: SchemaFile): SchemaSource {
    const source = known.get(file) ?? { text: file.text, references: file.imports.map(dependencyOf) };
    known.set(file, source);
    return source;
  }
  function dependencyOf(reference: Import): Dependency {
    return { ...identify(reference), ...sourceOf(reference.file), name: reference.name };
  }
  return { ...root, source: sourceOf(root) };
}
