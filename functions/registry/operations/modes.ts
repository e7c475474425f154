import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { MAX_SUBJECTS_PURGED, MAX_VERSIONS_PER_SUBJECT } from '../limits.ts';
import { DEFAULT_MODE, type Mode } from '../model/config.ts';
import { referralsTo } from '../model/indexes.ts';
import { keys, type ModeRecord, ranges, type SubjectSummary } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import {
  ANY_CONTEXT,
  GLOBAL_CONTEXT,
  isRootScope,
  parseSubject,
  parseSubjectPrefix,
  requireValidName,
  type Subject,
} from '../model/subject.ts';
import { put, remove, removeVersions, summarize } from '../model/writes.ts';
import type { Mutation } from '../store/mutations.ts';
import type { Decision } from '../store/store.ts';
import { about } from './describe.ts';
import { stillReferenced } from './guards.ts';

export function readMode(snapshot: Snapshot, scope: Subject, inherited: boolean): Mode {
  const mode = inherited ? snapshot.mode(scope) : snapshot.ownMode(scope);
  if (mode) return mode;
  if (isRootScope(scope)) return DEFAULT_MODE;
  throw refuse(
    'noMode',
    `${quote(scope.qualified)} has no mode of its own. Add defaultToGlobal=true for the one in force.`,
  );
}

/** `null` removes the scope's own mode. */
export function setMode(snapshot: Snapshot, scope: Subject, mode: Mode | null, force: boolean): Decision<undefined> {
  requireValidName(scope);
  if (mode === 'FORWARD' && !(scope.context === GLOBAL_CONTEXT && scope.name === '')) {
    throw refuse('invalidMode', `FORWARD can be set only on :${GLOBAL_CONTEXT}:.`);
  }
  if (mode === (snapshot.ownMode(scope) ?? null)) return { answer: undefined };
  if (mode === null) return { ...deleteMode(snapshot, scope, false), answer: undefined };

  const entersImport = mode === 'IMPORT' && !force && snapshot.mode(scope) !== 'IMPORT';
  const { purged, mutations } = entersImport ? clearForImport(snapshot, scope) : { purged: 0, mutations: [] };
  const summary = [
    `set the mode to ${mode}`,
    ...(purged ? [`permanently deleted ${purged} soft-deleted versions`] : []),
  ];
  const change = { action: 'set-mode', ...about(scope), mode, purged: purged || undefined, summary } as const;
  const record = put<ModeRecord>(keys.mode(scope), { subject: scope.qualified, mode });
  return { answer: undefined, commit: { change, mutations: [...mutations, record] } };
}

/** Answers with the mode that the scope had. For a context, `recursive` removes its subjects' modes too. */
export function deleteMode(snapshot: Snapshot, scope: Subject, recursive: boolean): Decision<Mode | undefined> {
  const own = snapshot.ownMode(scope);
  const answer = own ?? (isRootScope(scope) ? DEFAULT_MODE : undefined);
  if (!answer && !recursive) throw refuse('subjectNotFound', `${quote(scope.qualified)} has no mode.`);

  const inContext = recursive && scope.name === '' ? snapshot.view.all<ModeRecord>(ranges.modes(scope.qualified)) : [];
  const scopes = [...(own ? [scope] : []), ...inContext.map(({ subject }) => parseSubject(subject))];
  const mutations = scopes.filter(({ context }) => context === scope.context).map((each) => remove(keys.mode(each)));
  const summary = [inContext.length > 0 ? "removed the context's mode and those of its subjects" : 'removed the mode'];
  const change = { action: 'delete-mode', ...about(scope), recursive, summary } as const;
  return { answer, commit: mutations.length > 0 ? { change, mutations } : undefined };
}

/** An import starts from nothing: live versions prevent it, and soft-deleted ones make way. */
function clearForImport(snapshot: Snapshot, scope: Subject): { purged: number; mutations: Mutation[] } {
  const summaries = summariesIn(snapshot, scope);
  if (summaries.some(({ latest }) => latest)) {
    throw refuse('notPermitted', `IMPORT needs ${quote(scope.qualified)} to have no live versions, or force=true.`);
  }
  const doomed = summaries.filter(({ subject }) =>
    [GLOBAL_CONTEXT, parseSubject(subject).context].includes(scope.context),
  );
  const purged = doomed.reduce((sum, { count }) => sum + count, 0);
  if (doomed.length > MAX_SUBJECTS_PURGED || purged > MAX_VERSIONS_PER_SUBJECT) {
    const limit = `${MAX_SUBJECTS_PURGED} soft-deleted subjects or ${MAX_VERSIONS_PER_SUBJECT} versions`;
    throw refuse('notPermitted', `Entering IMPORT clears at most ${limit}. Delete some for good, or add force=true.`);
  }

  const mutations = snapshot.view.together(doomed, ({ subject: name }) => {
    const subject = parseSubject(name);
    const [referral] = referralsTo(snapshot, subject);
    if (referral) throw stillReferenced(snapshot, subject, referral);
    return [...removeVersions(subject, snapshot.versions(subject)), ...summarize(snapshot, subject, [])];
  });
  return { purged, mutations: mutations.flat() };
}

function summariesIn(snapshot: Snapshot, scope: Subject): SubjectSummary[] {
  if (scope.name === '') {
    return snapshot.summaries(parseSubjectPrefix(isRootScope(scope) ? ANY_CONTEXT : scope.qualified));
  }
  const summary = snapshot.summary(scope);
  return summary ? [summary] : [];
}
