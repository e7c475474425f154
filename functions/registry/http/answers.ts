import type { EntityTags } from '../../formats/index.ts';
import { type Config, DEFAULT_LEVEL } from '../model/config.ts';
import type { Content, Reference } from '../model/content.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { parseRelative, parseSubject, type Subject } from '../model/subject.ts';
import { type Parsed, type Readable, requireWhollyVisible } from '../operations/parsing.ts';

/** Stands for the name of a subject outside the caller's prefix. */
const HIDDEN = '[hidden]';
const RENDERINGS = new Set(['AVRO resolved', 'PROTOBUF serialized', 'PROTOBUF ignore_extensions']);

export interface ReadOptions {
  readonly format?: string;
  readonly qualifyReferences?: boolean;
  /** Inline tags to look for. `*` is any. */
  readonly findTags?: readonly string[];
}

export interface VersionAnswer
  extends Content, Partial<Pick<Version, 'subject' | 'version' | 'id' | 'ts' | 'deleted'>> {
  readonly guid: string;
  readonly schemaTags?: readonly EntityTags[];
}

export function versionAnswer(snapshot: Snapshot, readable: Readable, options: ReadOptions = {}): VersionAnswer {
  const { subject, version, id, guid, ts, deleted } = readable.version;
  const { schemaType, references, metadata, ruleSet } = readable.content;
  return {
    subject,
    version,
    id,
    guid,
    schemaType,
    references: references?.map((reference) => showReference(snapshot, reference, subject, options)),
    metadata,
    ruleSet,
    schema: showSchema(snapshot, readable, options.format?.toLowerCase()),
    schemaTags: options.findTags?.length
      ? findTags(requireWhollyVisible(snapshot, readable.parse()), options.findTags)
      : undefined,
    ts,
    deleted,
  };
}

function showSchema(snapshot: Snapshot, { content, parse }: Readable, format = ''): string {
  if (!RENDERINGS.has(`${content.schemaType} ${format}`)) return content.schema;
  const parsed = format === 'resolved' ? requireWhollyVisible(snapshot, parse()) : parse();
  return parsed.use((it, schema) => it.render(schema, format));
}

function showReference(snapshot: Snapshot, reference: Reference, from: string, options: ReadOptions): Reference {
  const { qualified } = parseRelative(reference.subject, parseSubject(from).context);
  if (!snapshot.maySee(qualified)) return { ...reference, subject: HIDDEN };
  return options.qualifyReferences ? { ...reference, subject: qualified } : reference;
}

function findTags(parsed: Parsed, wanted: readonly string[]): EntityTags[] | undefined {
  const found = parsed
    .use((format, schema) => format.listTags(schema))
    .filter(({ tags }) => wanted.includes('*') || tags.some((tag) => wanted.includes(tag)));
  return found.length > 0 ? found : undefined;
}

/** As a PUT answers: the record itself. */
export function configRecordAnswer(snapshot: Snapshot, scope: Subject, config: Config): Config {
  const isHidden = config.alias && !snapshot.maySee(parseRelative(config.alias, scope.context).qualified);
  return isHidden ? { ...config, alias: HIDDEN } : config;
}

/** As a GET answers: the level has another name, and is always there. */
export function configAnswer(snapshot: Snapshot, scope: Subject, config: Config): object {
  const { compatibility = DEFAULT_LEVEL, ...rest } = configRecordAnswer(snapshot, scope, config);
  return { compatibilityLevel: compatibility, ...rest };
}
