import { currentSettings } from '../../configs/index.ts';
import { requireAccess, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { refuse } from '../errors.ts';
import { MODES } from '../model/config.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { isRootScope, type Subject, subjectIn } from '../model/subject.ts';
import { deleteConfig, readConfig, updateConfig } from '../operations/configs.ts';
import { deleteContext } from '../operations/deletes.ts';
import { listContexts, pageOf } from '../operations/lists.ts';
import { deleteMode, readMode, setMode } from '../operations/modes.ts';
import type { Registry } from '../registry.ts';
import { configAnswer, configRecordAnswer } from './answers.ts';
import { configBody, modeBody, oneOf } from './bodies.ts';
import { reading, writing } from './define.ts';
import type { Parameters } from './parameters.ts';
import { parseContext } from './paths.ts';

/** Routes about a scope: a subject, or a whole context. */
export function scopeRoutes(registry: Registry, runtime: Runtime): Route[] {
  return [
    ...['/config', '/config/{subject}'].flatMap((path) => configRoutes(registry, path)),
    ...['/mode', '/mode/{subject}'].flatMap((path) => modeRoutes(registry, path, runtime)),

    reading(registry, { method: 'GET', path: '/contexts' }, (snapshot, { query }) => {
      const contexts = listContexts(snapshot).filter((context) =>
        context.startsWith(query.text('contextPrefix') ?? ''),
      );
      return pageOf(contexts, query.page());
    }),
    writing(registry, { method: 'DELETE', path: '/contexts/{context}', access: 'admin' }, (snapshot, { params }) =>
      deleteContext(snapshot, changeable(snapshot, subjectIn(parseContext(params.context))).context),
    ),
  ];
}

function configRoutes(registry: Registry, path: string): Route[] {
  return [
    reading(registry, { method: 'GET', path }, (snapshot, input) => {
      const scope = readable(snapshot, scopeOf(input));
      return configAnswer(snapshot, scope, readConfig(snapshot, scope, input.query.flag('defaultToGlobal')));
    }),
    // A writer may configure a subject, because some clients do so on first use.
    writing(registry, { method: 'PUT', path, access: 'writer', body: configBody }, (snapshot, input) => {
      const scope = changeable(snapshot, scopeOf(input));
      const { answer, commit } = updateConfig(snapshot, scope, input.body);
      return { answer: configRecordAnswer(snapshot, scope, answer), commit };
    }),
    writing(registry, { method: 'DELETE', path, access: 'writer' }, (snapshot, input) => {
      const scope = changeable(snapshot, scopeOf(input));
      const { answer, commit } = deleteConfig(snapshot, scope);
      return { answer: configAnswer(snapshot, scope, answer), commit };
    }),
  ];
}

function modeRoutes(registry: Registry, path: string, runtime: Runtime): Route[] {
  async function guard(): Promise<void> {
    if ((await currentSettings(runtime))['mode.mutability']) return;
    throw refuse('notPermitted', 'Modes cannot be changed while the setting mode.mutability is false.');
  }

  return [
    reading(registry, { method: 'GET', path }, (snapshot, input) => ({
      mode: readMode(snapshot, readable(snapshot, scopeOf(input)), input.query.flag('defaultToGlobal')),
    })),
    writing(registry, { method: 'PUT', path, access: 'admin', body: modeBody, guard }, (snapshot, input) => {
      const scope = changeable(snapshot, scopeOf(input));
      const { mode: given = '' } = input.body;
      const mode = given === null ? null : oneOf(MODES, given, 'invalidMode');
      return { ...setMode(snapshot, scope, mode, input.query.flag('force')), answer: { mode: given } };
    }),
    writing(registry, { method: 'DELETE', path, access: 'admin', guard }, (snapshot, input) => {
      const { answer, commit } = deleteMode(
        snapshot,
        changeable(snapshot, scopeOf(input)),
        input.query.flag('recursive'),
      );
      return { answer: { mode: answer }, commit };
    }),
  ];
}

function scopeOf({ params, query }: { params: { subject?: string }; query: Parameters }): Subject {
  return query.subject(params.subject);
}

/** A key with a prefix may read what its subjects inherit from. */
function readable(snapshot: Snapshot, scope: Subject): Subject {
  const isAbove =
    isRootScope(scope) || (scope.name === '' && snapshot.caller.subjectPrefix?.startsWith(scope.qualified));
  return isAbove ? scope : snapshot.requireVisible(scope);
}

function changeable(snapshot: Snapshot, scope: Subject): Subject {
  if (scope.name === '') requireAccess(isRootScope(scope) ? 'operator' : 'admin', snapshot.caller);
  return snapshot.requireVisible(scope);
}
