import * as z from 'zod/mini';
import { type Dependency, SCHEMA_TYPES, type SchemaSource, type SchemaType } from '../../functions/formats/index.ts';
import { ignoreNotFound, path, type RegistryClient } from '../client.ts';
import { MAX_IMPORT_DEPTH } from './files/index.ts';

const SUBJECTS_PER_PAGE = 5000;

const reference = z.object({ name: z.string(), subject: z.string(), version: z.number() });
const metadata = z.nullish(z.looseObject({ properties: z.nullish(z.record(z.string(), z.string())) }));
const content = {
  schemaType: z._default(z.enum(SCHEMA_TYPES), 'AVRO'),
  schema: z.string(),
  references: z.nullish(z.array(reference)),
  metadata,
};
const storedSchema = z.looseObject(content);
const storedVersion = z.looseObject({ subject: z.string(), version: z.number(), id: z.number(), ...content });
const registration = z.object({ id: z.number(), version: z.nullish(z.number()) });
const verdict = z.object({ is_compatible: z.boolean(), messages: z.nullish(z.array(z.string())) });
const config = z.object({
  compatibilityLevel: z._default(z.string(), 'BACKWARD'),
  compatibilityPolicy: z._default(z.enum(['STRICT', 'LENIENT']), 'STRICT'),
  compatibilityGroup: z.nullish(z.string()),
  validateFields: z.optional(z.boolean()),
  validateNewSchemas: z.optional(z.boolean()),
  defaultMetadata: metadata,
  overrideMetadata: metadata,
});

export type Reference = z.infer<typeof reference>;
export type Metadata = z.infer<typeof metadata>;
export type StoredSchema = z.infer<typeof storedSchema>;
export type StoredVersion = z.infer<typeof storedVersion>;
export type Config = z.infer<typeof config>;

export interface SchemaRequest {
  readonly schemaType: SchemaType;
  readonly schema: string;
  readonly references: readonly Reference[];
}

/** A reference's subject is read in the context of the subject that holds it. */
export function inContextOf(holder: string, subject: string): string {
  const [context = ''] = /^:\.[^:]*:/.exec(holder) ?? [];
  return subject.startsWith(':.') ? subject : `${context}${subject}`;
}

/** The part of the registry's protocol that `weir schema` uses. */
export class Registry {
  readonly #client: RegistryClient;
  readonly #normalize: true | undefined;
  readonly #referenced = new Map<string, SchemaSource>();

  constructor(client: RegistryClient, normalize: boolean) {
    this.#client = client;
    this.#normalize = normalize || undefined;
  }

  async subjects(subjectPrefix: string | undefined, limit = SUBJECTS_PER_PAGE): Promise<string[]> {
    const all = new Set<string>();
    for (let offset = 0; all.size === offset; offset += limit) {
      const page = await this.#client.get('/subjects', { subjectPrefix, offset, limit });
      for (const subject of this.#read(z.array(z.string()), page)) all.add(subject);
    }
    return [...all];
  }

  /** Ascending. Empty if there is no such subject. */
  async versions(subject: string, deleted?: true): Promise<number[]> {
    const answer = await this.#client.get(path`/subjects/${subject}/versions`, { deleted }).catch(ignoreNotFound);
    return this.#read(z.array(z.number()), answer ?? []).sort((a, b) => a - b);
  }

  async version(subject: string, version: number | 'latest', deleted?: true): Promise<StoredVersion> {
    const answer = await this.#client.get(path`/subjects/${subject}/versions/${version}`, { deleted });
    return this.#read(storedVersion, answer);
  }

  async schema(id: number, subject: string | undefined): Promise<StoredSchema> {
    return this.#read(storedSchema, await this.#client.get(path`/schemas/ids/${id}`, { subject }));
  }

  async config(subject: string): Promise<Config> {
    const own = await this.#client.get(path`/config/${subject}`, { defaultToGlobal: true }).catch(ignoreNotFound);
    return this.#read(config, own ?? (await this.#client.get('/config')));
  }

  /** The subject's version that has this schema. */
  async lookUp(subject: string, request: SchemaRequest): Promise<StoredVersion | undefined> {
    const route = path`/subjects/${subject}`;
    const answer = await this.#client.post(route, request, { normalize: this.#normalize }).catch(ignoreNotFound);
    if (answer === undefined) return undefined;
    const found = this.#read(storedVersion, answer);
    if (found.subject === subject) return found;

    // A lookup also finds a namesake in another context, which a registration would not.
    const exists = (await this.versions(subject)).length > 0;
    return exists && (await this.version(subject, 'latest')).subject === found.subject ? found : undefined;
  }

  /** The registry's objections, or undefined if it has none. An invalid schema is an error. */
  async test(subject: string, request: SchemaRequest): Promise<string[] | undefined> {
    const ask = async (verbose: boolean): Promise<z.infer<typeof verdict>> => {
      const query = { normalize: this.#normalize, verbose };
      const route = path`/compatibility/subjects/${subject}/versions`;
      const answer = await this.#client.post(route, request, query).catch(ignoreNotFound);
      return this.#read(verdict, answer ?? { is_compatible: true });
    };
    // A verbose test calls an invalid schema incompatible, so the plain one goes first.
    return (await ask(false)).is_compatible ? undefined : ((await ask(true)).messages ?? []);
  }

  async register(subject: string, request: SchemaRequest): Promise<{ id: number; version: number }> {
    const answer = await this.#client.post(path`/subjects/${subject}/versions`, request, {
      normalize: this.#normalize,
    });
    const { id, version } = this.#read(registration, answer);
    // Older registries answer with the ID alone.
    const found = version ?? (await this.lookUp(subject, request))?.version;
    if (found === undefined) throw new Error(`${subject} took the schema as ID ${id}, but does not list it.`);
    return { id, version: found };
  }

  /** A version with the texts of all its references. */
  async sourceOf(stored: StoredVersion, depth = 0): Promise<SchemaSource> {
    if (depth > MAX_IMPORT_DEPTH)
      throw new Error(`${stored.subject} is more than ${MAX_IMPORT_DEPTH} references deep.`);
    const references: Dependency[] = [];
    for (const { name, subject: written, version } of stored.references ?? []) {
      const subject = inContextOf(stored.subject, written);
      const address = `${version} ${subject}`;
      const source =
        this.#referenced.get(address) ?? (await this.sourceOf(await this.version(subject, version, true), depth + 1));
      this.#referenced.set(address, source);
      references.push({ ...source, name, subject, version });
    }
    return { text: stored.schema, references };
  }

  #read<Shape extends z.ZodMiniType>(shape: Shape, answer: unknown): z.infer<Shape> {
    const { success, data } = z.safeParse(shape, answer);
    if (!success) throw new Error(`${this.#client.url} does not answer as a schema registry does. Check the URL.`);
    return data;
  }
}
