/** The registry's rules, with none of its machinery: a list of versions, and one operation at a time. */
import type { Specification } from './linearizability.ts';
import {
  BASE,
  GLOBAL,
  labelOf,
  type Level,
  type Mode,
  type Operation,
  type Read,
  type Schema,
  type Shown,
  type Write,
} from './operations.ts';

interface Held extends Shown, Pick<Schema, 'kind' | 'uses'> {}

interface State {
  /** By subject, then by version. */
  held: Held[];
  levels: Record<string, Level | undefined>;
  modes: Record<string, Mode | undefined>;
  maxId: number;
  /** Each write that changes something is one entry of the change log. */
  changes: number;
}

const NO_SUBJECT = { refused: 40401 };
const NO_VERSION = { refused: 40402 };
const NO_SCHEMA = { refused: 40403 };
const SUBJECT_DELETED = { refused: 40404 };
const SUBJECT_LIVE = { refused: 40405 };
const VERSION_DELETED = { refused: 40406 };
const VERSION_LIVE = { refused: 40407 };
const INCOMPATIBLE = { refused: 409 };
const BAD_REFERENCE = { refused: 42201 };
const NOT_PERMITTED = { refused: 42205 };
const REFERENCED = { refused: 42206 };

export const REGISTRY: Specification<State, Operation> = {
  initial: { held: [], levels: {}, modes: {}, maxId: 0, changes: 0 },
  step(state, operation) {
    if ('read' in operation) return { state, outcome: read(state, operation) };
    const { outcome, edit } = write(state, operation);
    return { outcome, state: edit ? { ...state, ...edit, changes: state.changes + 1 } : state };
  },
  isInert: ({ operation, outcome }) => 'read' in operation || 'refused' in Object(outcome),
};

const allOf = ({ held }: State, subject: string) => held.filter((it) => it.subject === subject);
const liveOf = (state: State, subject: string) => allOf(state, subject).filter((it) => !it.deleted);
const numbered = (state: State, subject: string, n?: number) => allOf(state, subject).find((it) => it.version === n);
const levelOf = ({ levels }: State, subject: string) => levels[subject] ?? levels[GLOBAL] ?? 'BACKWARD';
const modeOf = ({ modes }: State, subject: string) => modes[subject] ?? 'READWRITE';
const show = ({ subject, version, id, schema, deleted }: Held): Shown => ({ subject, version, id, schema, deleted });

const matchIn = (state: State, subject: string, schema: Schema) =>
  liveOf(state, subject).findLast((it) => it.schema === labelOf(schema));

const referrersOf = ({ held }: State, target: Held, deletedToo: boolean) =>
  held.filter((it) => target.subject === BASE && it.uses === target.version && (deletedToo || !it.deleted));

const usesMissing = (state: State, { uses }: Schema) => uses !== undefined && !numbered(state, BASE, uses);
const usesDeleted = (state: State, { uses }: Schema) => numbered(state, BASE, uses)?.deleted === true;

function isCompatible(state: State, subject: string, { kind }: Schema) {
  const live = liveOf(state, subject);
  const rivals = { NONE: [], BACKWARD: live.slice(-1), FULL_TRANSITIVE: live }[levelOf(state, subject)];
  return rivals.every((it) => it.kind === kind);
}

function read(state: State, operation: Read): unknown {
  const live = 'subject' in operation ? liveOf(state, operation.subject) : state.held.filter((it) => !it.deleted);
  switch (operation.read) {
    case 'lookUp': {
      if (usesMissing(state, operation.schema)) return BAD_REFERENCE;
      const match = matchIn(state, operation.subject, operation.schema);
      if (match) return show(match);
      return live.length > 0 ? NO_SCHEMA : NO_SUBJECT;
    }
    case 'compatible':
      if (usesMissing(state, operation.schema) || usesDeleted(state, operation.schema)) return BAD_REFERENCE;
      return isCompatible(state, operation.subject, operation.schema);
    case 'latest':
      return live.map(show).at(-1) ?? NO_SUBJECT;
    case 'versions':
      return live.length > 0 ? live.map((it) => it.version) : NO_SUBJECT;
    case 'level':
      return levelOf(state, operation.subject);
    case 'mode':
      return modeOf(state, operation.subject);
    case 'referrers': {
      const target = numbered(state, BASE, operation.version);
      if (!target) return allOf(state, BASE).length > 0 ? NO_VERSION : NO_SUBJECT;
      return [...new Set(referrersOf(state, target, false).map((it) => it.id))].sort((a, b) => a - b);
    }
    case 'byId':
      return state.held.find((it) => it.id === operation.id)?.schema ?? NO_SCHEMA;
    case 'subjects':
      return [...new Set(live.map((it) => it.subject))];
    case 'everything':
      return state.held.map(show);
    case 'lastChange':
      return state.changes;
  }
}

interface Effect {
  outcome: unknown;
  edit?: Partial<State>;
}

function write(state: State, operation: Write): Effect {
  const { subject } = operation;
  const isReadOnly = modeOf(state, subject) === 'READONLY';
  switch (operation.do) {
    case 'register':
      return register(state, operation);
    case 'deleteVersion':
      return deleteVersion(state, operation, isReadOnly);
    case 'deleteSubject':
      return deleteSubject(state, operation, isReadOnly);
    case 'setLevel': {
      const { level } = operation;
      if (isReadOnly) return { outcome: NOT_PERMITTED };
      if (state.levels[subject] === level) return { outcome: level };
      return { outcome: level, edit: { levels: { ...state.levels, [subject]: level } } };
    }
    case 'clearLevel':
      if (!state.levels[subject]) return { outcome: NO_SUBJECT };
      if (isReadOnly) return { outcome: NOT_PERMITTED };
      return { outcome: state.levels[subject], edit: { levels: { ...state.levels, [subject]: undefined } } };
    case 'setMode': {
      const { mode } = operation;
      if (state.modes[subject] === mode) return { outcome: mode };
      return { outcome: mode, edit: { modes: { ...state.modes, [subject]: mode } } };
    }
  }
}

function register(state: State, { subject, schema, id: imported }: Write & { do: 'register' }): Effect {
  if (usesMissing(state, schema)) return { outcome: BAD_REFERENCE };
  const repeat = matchIn(state, subject, schema);
  if (repeat) return { outcome: { id: repeat.id, version: repeat.version } };
  if (modeOf(state, subject) !== (imported ? 'IMPORT' : 'READWRITE')) return { outcome: NOT_PERMITTED };
  if (!imported && usesDeleted(state, schema)) return { outcome: BAD_REFERENCE };
  if (!imported && !isCompatible(state, subject, schema)) return { outcome: INCOMPATIBLE };

  const label = labelOf(schema);
  const id = imported ?? state.held.find((it) => it.schema === label)?.id ?? state.maxId + 1;
  if (state.held.some((it) => it.id === id && it.schema !== label)) return { outcome: NOT_PERMITTED };

  const version = (allOf(state, subject).at(-1)?.version ?? 0) + 1;
  const added = { subject, version, id, schema: label, deleted: false, kind: schema.kind, uses: schema.uses };
  const isReplaced = (it: Held) => it.subject === subject && it.id === id && referrersOf(state, it, true).length === 0;
  const held = [...state.held.filter((it) => !isReplaced(it)), added].sort((a, b) =>
    a.subject.localeCompare(b.subject),
  );
  return { outcome: { id, version }, edit: { held, maxId: Math.max(state.maxId, id) } };
}

function deleteVersion(state: State, operation: Write & { do: 'deleteVersion' }, isReadOnly: boolean): Effect {
  const { subject, version, permanent } = operation;
  const target = numbered(state, subject, version);
  if (!target) return { outcome: allOf(state, subject).length > 0 ? NO_VERSION : NO_SUBJECT };
  if (target.deleted && !permanent) return { outcome: VERSION_DELETED };
  if (isReadOnly) return { outcome: NOT_PERMITTED };
  if (referrersOf(state, target, permanent).length > 0) return { outcome: REFERENCED };
  if (permanent && !target.deleted) return { outcome: VERSION_LIVE };
  return { outcome: version, edit: deleting(state, operation, [target]) };
}

function deleteSubject(state: State, operation: Write & { do: 'deleteSubject' }, isReadOnly: boolean): Effect {
  const { subject, permanent } = operation;
  const targets = (permanent ? allOf : liveOf)(state, subject);
  if (targets.length === 0) return { outcome: allOf(state, subject).length > 0 ? SUBJECT_DELETED : NO_SUBJECT };
  if (isReadOnly) return { outcome: NOT_PERMITTED };
  for (const target of targets) {
    if (referrersOf(state, target, permanent).length > 0) return { outcome: REFERENCED };
    if (permanent && !target.deleted) return { outcome: SUBJECT_LIVE };
  }
  const edit = { ...deleting(state, operation, targets), levels: { ...state.levels, [subject]: undefined } };
  return { outcome: targets.map((it) => it.version), edit };
}

/** With a subject's last version go its level and its mode. */
function deleting(state: State, { subject, permanent }: { subject: string; permanent: boolean }, targets: Held[]) {
  if (!permanent) return { held: state.held.map((it) => (targets.includes(it) ? { ...it, deleted: true } : it)) };
  const held = state.held.filter((it) => !targets.includes(it));
  if (held.some((it) => it.subject === subject)) return { held };
  return { held, levels: { ...state.levels, [subject]: undefined }, modes: { ...state.modes, [subject]: undefined } };
}
