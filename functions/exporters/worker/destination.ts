import * as z from 'zod/mini';
import { quote } from '../../platform/http/index.ts';
import type { Content, Subject } from '../../registry/index.ts';
import { isNotFound, Refusal, tolerating } from './failures.ts';
import { readAnswer } from './protocol.ts';
import type { Transport } from './transport.ts';

const numbers = z.array(z.number());
const names = z.array(z.string());
const withMode = z.object({ mode: z.string() });
const withId = z.object({ id: z.number(), version: z.optional(z.number()) });
const heldVersion = z.object({
  id: z.number(),
  schema: z.string(),
  references: z.optional(z.unknown()),
  metadata: z.optional(z.unknown()),
  ruleSet: z.optional(z.unknown()),
});

export type HeldVersion = z.infer<typeof heldVersion>;
/** A subject's version numbers at the destination. */
export type Holdings = Map<number, 'live' | 'deleted'>;

/** Is awaited before each request, and throws to stop it. */
export type Gate = (request: { writes: boolean }) => Promise<void>;

interface Request<Answer> {
  readonly method: Parameters<Transport>[0];
  readonly target: string;
  readonly body?: object;
  readonly answer: z.ZodMiniType<Answer>;
  /** Completes "Could not …". */
  readonly doing: string;
}

/** URL parsers drop the segments `.` and `..`, and the request would reach another route. */
const segmentOf = ({ qualified }: Subject): string =>
  encodeURIComponent(/^\.\.?$/.test(qualified) ? `:.:${qualified}` : qualified);

export const nameOf = ({ qualified }: Subject, version?: number): string =>
  version === undefined ? quote(qualified) : `version ${version} of ${quote(qualified)}`;

/** Any Confluent-compatible registry, through the public protocol. */
export class Destination {
  readonly #transport: Transport;
  readonly #gate: Gate;

  constructor(transport: Transport, gate: Gate) {
    this.#transport = transport;
    this.#gate = gate;
  }

  /** From two lists, because older registries do not say of a version whether it is deleted. */
  async holdings(subject: Subject): Promise<Holdings> {
    const list = (query: string): Promise<number[] | undefined> =>
      this.#get(`/subjects/${segmentOf(subject)}/versions${query}`, numbers, nameOf(subject)).catch(
        tolerating(isNotFound),
      );
    const all = (await list('?deleted=true')) ?? [];
    const live = new Set(all.length > 0 ? await list('') : []);
    return new Map(all.map((version) => [version, live.has(version) ? 'live' : 'deleted']));
  }

  /** Only for a version among the holdings: a miss would be sought in other contexts. */
  version(subject: Subject, version: number): Promise<HeldVersion> {
    const target = `/subjects/${segmentOf(subject)}/versions/${version}?deleted=true`;
    return this.#get(target, heldVersion, nameOf(subject, version));
  }

  /** The ID under which the subject has this content, by the destination's own idea of what is the same. */
  async idOf(subject: Subject, content: Content): Promise<number | undefined> {
    const target = `/subjects/${segmentOf(subject)}?deleted=true`;
    const request = { method: 'POST', target, body: content, answer: withId } as const;
    const lookUp = this.#send({ ...request, doing: `look up a schema in ${nameOf(subject)}` }, { writes: false });
    return (await lookUp.catch(tolerating(isNotFound)))?.id;
  }

  async isEmpty(context: Subject): Promise<boolean> {
    const target = `/subjects?subjectPrefix=${segmentOf(context)}&deleted=true&limit=1`;
    return (await this.#get(target, names, `the subjects of ${nameOf(context)}`)).length === 0;
  }

  async isImporting(scope: Subject): Promise<boolean> {
    const reading = this.#get(
      `/mode/${segmentOf(scope)}?defaultToGlobal=true`,
      withMode,
      `the mode of ${nameOf(scope)}`,
    );
    return (await reading.catch(tolerating(isNotFound)))?.mode === 'IMPORT';
  }

  /** Always forced: otherwise the registry would first delete the scope's soft-deleted versions for good. */
  async startImporting(scope: Subject): Promise<void> {
    const request = {
      method: 'PUT',
      target: `/mode/${segmentOf(scope)}?force=true`,
      body: { mode: 'IMPORT' },
    } as const;
    await this.#send({ ...request, answer: z.unknown(), doing: `put ${nameOf(scope)} in IMPORT mode` });
  }

  async register(subject: Subject, { id, version }: { id: number; version: number }, content: Content): Promise<void> {
    const doing = `import ${nameOf(subject, version)} with ID ${id}`;
    const target = `/subjects/${segmentOf(subject)}/versions`;
    const stored = await this.#send({
      method: 'POST',
      target,
      body: { ...content, id, version },
      answer: withId,
      doing,
    });
    if (stored.id === id && (stored.version ?? version) === version) return;
    throw new Refusal(`Could not ${doing}: the destination gave it other numbers. Export to an empty context.`);
  }

  /** One version, or all. What is already gone counts as deleted. */
  async delete(subject: Subject, version: number | undefined, { permanent = false } = {}): Promise<void> {
    const path = `/subjects/${segmentOf(subject)}${version === undefined ? '' : `/versions/${version}`}`;
    const target = permanent ? `${path}?permanent=true` : path;
    const doing = `delete ${nameOf(subject, version)}`;
    await this.#send({ method: 'DELETE', target, answer: z.unknown(), doing }).catch(tolerating(isNotFound));
  }

  #get<Answer>(target: string, answer: z.ZodMiniType<Answer>, what: string): Promise<Answer> {
    return this.#send({ method: 'GET', target, answer, doing: `read ${what}` }, { writes: false });
  }

  async #send<Answer>(
    { method, target, body, answer, doing }: Request<Answer>,
    kind = { writes: true },
  ): Promise<Answer> {
    await this.#gate(kind);
    return readAnswer(await this.#transport(method, target, body && JSON.stringify(body)), answer, doing);
  }
}
