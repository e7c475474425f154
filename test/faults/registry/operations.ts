/** The operations under test, and how each is asked and answered over HTTP. */
import type { Answer, Request } from '../../support/http.ts';
import { record } from '../../support/schemas.ts';

/** The one subject that others refer to. */
export const BASE = 'base';
/** The scope of the config that subjects inherit. */
export const GLOBAL = '';

/** Two schemas are compatible if their `kind` is the same. `uses` is a version of {@link BASE}. */
export interface Schema {
  name: string;
  kind: 'string' | 'boolean';
  uses?: number;
}

export type Level = 'NONE' | 'BACKWARD' | 'FULL_TRANSITIVE';
export type Mode = 'READWRITE' | 'READONLY' | 'IMPORT';

export type Write =
  | { do: 'register'; subject: string; schema: Schema; id?: number }
  | { do: 'deleteVersion'; subject: string; version: number; permanent: boolean }
  | { do: 'deleteSubject'; subject: string; permanent: boolean }
  | { do: 'setLevel'; subject: string; level: Level }
  | { do: 'clearLevel'; subject: string }
  | { do: 'setMode'; subject: string; mode: Mode };

export type Read =
  | { read: 'lookUp' | 'compatible'; subject: string; schema: Schema }
  | { read: 'latest' | 'versions' | 'level' | 'mode'; subject: string }
  | { read: 'referrers'; version: number }
  | { read: 'byId'; id: number }
  | { read: 'subjects' | 'everything' | 'lastChange' };

export type Operation = Write | Read;

export const labelOf = ({ name, kind, uses }: Schema) => [name, kind, ...(uses ? [uses] : [])].join('_');

function bodyOf(subject: string, schema: Schema) {
  const { kind, uses } = schema;
  const fields = [labelOf(schema), { name: 'value', type: kind }];
  if (!uses) return { schema: record(subject === BASE ? 'Base' : 'Event', ...fields) };
  return {
    schema: record('Event', ...fields, { name: 'base', type: ['null', 'Base'], default: null }),
    references: [{ name: 'Base', subject: BASE, version: uses }],
  };
}

export function requestOf(operation: Operation): Request {
  return 'do' in operation ? writeRequest(operation) : readRequest(operation);
}

function writeRequest(write: Write): Request {
  const { subject } = write;
  const path = `/subjects/${subject}`;
  switch (write.do) {
    case 'register':
      return { method: 'POST', path: `${path}/versions`, body: { ...bodyOf(subject, write.schema), id: write.id } };
    case 'deleteVersion':
      return { method: 'DELETE', path: `${path}/versions/${write.version}?permanent=${write.permanent}` };
    case 'deleteSubject':
      return { method: 'DELETE', path: `${path}?permanent=${write.permanent}` };
    case 'setLevel':
      return { method: 'PUT', path: `/config/${subject}`, body: { compatibility: write.level } };
    case 'clearLevel':
      return { method: 'DELETE', path: `/config/${subject}` };
    case 'setMode':
      return { method: 'PUT', path: `/mode/${subject}?force=true`, body: { mode: write.mode } };
  }
}

function readRequest(read: Read): Request {
  const get = (path: string) => ({ method: 'GET', path });
  switch (read.read) {
    case 'lookUp':
      return { method: 'POST', path: `/subjects/${read.subject}`, body: bodyOf(read.subject, read.schema) };
    case 'compatible':
      return {
        method: 'POST',
        path: `/compatibility/subjects/${read.subject}/versions`,
        body: bodyOf(read.subject, read.schema),
      };
    case 'latest':
      return get(`/subjects/${read.subject}/versions/latest`);
    case 'versions':
      return get(`/subjects/${read.subject}/versions`);
    case 'level':
      return get(`/config/${read.subject}?defaultToGlobal=true`);
    case 'mode':
      return get(`/mode/${read.subject}?defaultToGlobal=true`);
    case 'referrers':
      return get(`/subjects/${BASE}/versions/${read.version}/referencedby`);
    case 'byId':
      return get(`/schemas/ids/${read.id}`);
    case 'subjects':
      return get('/subjects');
    case 'everything':
      return get('/schemas?deleted=true');
    case 'lastChange':
      return get('/weir/v1/changes?limit=1');
  }
}

/** A version as an answer shows it. */
export interface Shown {
  subject: string;
  version: number;
  id: number;
  schema: string;
  deleted: boolean;
}

export const labelIn = (text: string): string => JSON.parse(text).fields[0].name;

function shown({ subject, version, id, schema, deleted }: Shown): Shown {
  return { subject, version, id, schema: labelIn(schema), deleted };
}

/** What the model must predict. A 5xx says nothing. */
export function outcomeOf(operation: Operation, { status, body }: Answer): unknown {
  if (status >= 500) return undefined;
  if (status !== 200) return { refused: body.error_code };
  switch ('do' in operation ? operation.do : operation.read) {
    case 'register':
      return { id: body.id, version: body.version };
    case 'lookUp':
    case 'latest':
      return shown(body);
    case 'everything':
      return body.map(shown);
    case 'byId':
      return labelIn(body.schema);
    case 'lastChange':
      return body[0]?.sequence ?? 0;
    case 'compatible':
      return body.is_compatible;
    case 'level':
    case 'setLevel':
    case 'clearLevel':
      return body.compatibilityLevel ?? body.compatibility;
    case 'mode':
    case 'setMode':
      return body.mode;
    default:
      return body;
  }
}
