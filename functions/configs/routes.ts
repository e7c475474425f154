import * as z from 'zod/mini';
import { HttpError, json, noContent, type Reply, route, type Route } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { isoTime } from '../platform/time.ts';
import { HIDDEN, keepIfHidden } from '../vault/index.ts';
import {
  CATALOGUE,
  findSettingProblem,
  isSecretSetting,
  isSettingName,
  SETTING_NAMES,
  type SettingName,
} from './catalogue.ts';
import { changeRequest, forceQuery, HISTORY_PAGE, requireChange, showHistory, valueAsText } from './changes/http.ts';
import { type LayersOf, readLayers, type SettingLayer } from './setting-layers.ts';
import { SettingsEditor } from './settings-editor.ts';

function describeLayer({ source, value, changedAt, changedBy }: SettingLayer): object {
  return { source, value, changedAt: changedAt === undefined ? undefined : isoTime(changedAt), changedBy };
}

function describeSetting(name: SettingName, layersOf: LayersOf): object {
  const { type, description } = CATALOGUE[name];
  const layers = layersOf(name);
  const [{ value, source }] = layers;
  return { name, value, source, description, expects: type.expects, layers: layers.map(describeLayer) };
}

function known(name: string): SettingName {
  if (isSettingName(name)) return name;
  throw new HttpError(404, findSettingProblem(name, '') ?? '');
}

export function settingRoutes(runtime: Runtime): Route[] {
  const editor = new SettingsEditor(runtime);
  const show = async (name: SettingName): Promise<Reply> => json(describeSetting(name, await readLayers(runtime)));

  return [
    route({
      method: 'GET',
      path: '/weir/v1/settings',
      access: 'operator',
      async handle() {
        const layersOf = await readLayers(runtime);
        return json(SETTING_NAMES.map((name) => describeSetting(name, layersOf)));
      },
    }),
    route({
      method: 'GET',
      path: '/weir/v1/settings/history',
      access: 'operator',
      query: z.object(HISTORY_PAGE),
      handle: ({ query }) => showHistory(editor.history, { entityType: 'settings' }, query),
    }),
    route({
      method: 'POST',
      path: '/weir/v1/settings/history/{id}/revert',
      access: 'operator',
      query: forceQuery,
      async handle({ params, query: { force }, caller }) {
        await editor.revert({ change: await requireChange(editor.history, params.id), force }, caller.owner);
        return noContent();
      },
    }),
    route({
      method: 'GET',
      path: '/weir/v1/settings/{name}',
      access: 'operator',
      handle: ({ params }) => show(known(params.name)),
    }),
    route({
      method: 'PUT',
      path: '/weir/v1/settings/{name}',
      access: 'operator',
      query: changeRequest({}),
      body: changeRequest({ value: valueAsText }),
      async handle({ params, body, caller }) {
        const name = known(params.name);
        const value = body.value.trim();
        const problem = findSettingProblem(name, value);
        if (problem) throw new HttpError(400, problem);

        if (isSecretSetting(name) && value === HIDDEN) {
          // Nothing changes, but there has to be a value to keep.
          keepIfHidden('value', value, (await readLayers(runtime))(name)[0].value || undefined);
        } else await editor.set(name, value, caller.owner);
        return show(name);
      },
    }),
    route({
      method: 'DELETE',
      path: '/weir/v1/settings/{name}',
      access: 'operator',
      query: changeRequest({}),
      async handle({ params, caller }) {
        const name = known(params.name);
        await editor.set(name, null, caller.owner);
        return show(name);
      },
    }),
  ];
}
