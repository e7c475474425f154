/** What Schema Linking needs of the registry. */

import { randomUUID } from 'node:crypto';
import type { APIGatewayProxyEvent, Context } from 'aws-lambda';
import type { Caller } from '../platform/caller.ts';
import type { Reply } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { createHandler } from './api.lambda.ts';
import { isImporting } from './model/config.ts';
import type { Content } from './model/content.ts';
import { referralsTo } from './model/indexes.ts';
import { keys, type Version } from './model/rows.ts';
import type { Snapshot } from './model/snapshot.ts';
import { ANY_CONTEXT, parseSubject, parseSubjectPrefix } from './model/subject.ts';
import { Registry } from './registry.ts';

export { negotiate, readBody } from './http/negotiation.ts';
export type { Content, Reference } from './model/content.ts';
export {
  ANY_CONTEXT,
  contextNamed,
  DEFAULT_CONTEXT,
  GLOBAL_CONTEXT,
  parseRelative,
  parseSubject,
  type Subject,
  subjectIn,
} from './model/subject.ts';

export type VersionState = Pick<Version, 'subject' | 'version' | 'id' | 'deleted'>;

export interface StoredVersion extends VersionState {
  readonly guid: string;
  readonly content: Content;
  /** That of the last change to this version. */
  readonly sequence: number;
  /** Whether its subject is in IMPORT mode, as a copy of another registry's is. */
  readonly isImported: boolean;
}

const READER: Caller = { keyId: 'linking', owner: 'linking', role: 'reader' };

/** The registry as it is now, soft-deleted versions included. It shows every subject: the caller applies any prefix. */
export class RegistryReader {
  readonly #registry: Registry;

  constructor(runtime: Runtime) {
    this.#registry = new Registry(runtime);
  }

  /** In the order of `<`. */
  subjects(): Promise<string[]> {
    return this.#read((snapshot) => snapshot.summaries(parseSubjectPrefix(ANY_CONTEXT)).map(({ subject }) => subject));
  }

  /** Ascending. */
  versions(subject: string): Promise<VersionState[]> {
    return this.#read((snapshot) => [...snapshot.versions(parseSubject(subject))]);
  }

  version(name: string, number: number): Promise<StoredVersion | undefined> {
    const subject = parseSubject(name);
    return this.#read((snapshot) => {
      snapshot.view.prefetch(() => snapshot.mode(subject));
      const row = snapshot.view.one<Version>(keys.version(subject, number));
      return row && { ...row, content: snapshot.content(row), isImported: isImporting(snapshot.mode(subject)) };
    });
  }

  /** The versions that refer directly to any version of the subject. */
  referrers(subject: string): Promise<{ targetVersion: number; referrer: VersionState }[]> {
    return this.#read((snapshot) => referralsTo(snapshot, parseSubject(subject)));
  }

  #read<Answer>(read: (snapshot: Snapshot) => Answer): Promise<Answer> {
    return this.#registry.read(READER, read);
  }
}

/** `target` is a path, with its query if it has one. */
export type RegistryCall = (method: string, target: string, body?: string) => Promise<Reply>;

/** Serves the public protocol in this process, as `caller`. The function needs the registry's own grants. */
export function registryInProcess(runtime: Runtime, caller: Caller): RegistryCall {
  const handler = createHandler({ ...runtime, assumedCaller: caller });
  return async (httpMethod, target, body) => {
    const [path, query] = target.split('?');
    const requestId = randomUUID();
    const parameters = [...new URLSearchParams(query)].map(([name, value]) => [name, [value]] as const);
    const event: unknown = {
      httpMethod,
      path,
      body,
      multiValueQueryStringParameters: Object.fromEntries(parameters),
      requestContext: { requestId, identity: { sourceIp: '' } },
    };
    // The handler reads no more of either than this.
    const result = await handler(event as APIGatewayProxyEvent, { awsRequestId: requestId } as Context);
    return { status: result.statusCode, body: result.body };
  };
}
