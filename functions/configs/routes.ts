import * as z from 'zod/mini';
import { HttpError, json, type Reply, route, type Route } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { HIDDEN, keepIfHidden } from '../vault/index.ts';
import {
  CATALOGUE,
  findSettingProblem,
  isSecretSetting,
  isSettingName,
  SETTING_NAMES,
  type SettingName,
} from './catalogue.ts';
import { layersOf, type Overrides } from './precedence.ts';
import { SettingsStore } from './settings-store.ts';

const newValue = z.object({
  value: z.union([z.string(), z.number(), z.boolean()], 'must be a string, a number or a boolean'),
});

function describeSetting(name: SettingName, overrides: readonly Overrides[]): object {
  const { type, description } = CATALOGUE[name];
  const layers = layersOf(name, overrides);
  return { name, value: layers[0].value, source: layers[0].source, description, expects: type.expects, layers };
}

function known(name: string): SettingName {
  if (isSettingName(name)) return name;
  throw new HttpError(404, findSettingProblem(name, '') ?? '');
}

export function settingRoutes(runtime: Runtime): Route[] {
  const store = new SettingsStore(runtime);
  const show = async (name: SettingName): Promise<Reply> => json(describeSetting(name, await store.readOverrides()));

  return [
    route({
      method: 'GET',
      path: '/weir/v1/settings',
      access: 'operator',
      async handle() {
        const overrides = await store.readOverrides();
        return json(SETTING_NAMES.map((name) => describeSetting(name, overrides)));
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
      body: newValue,
      async handle({ params, body, caller }) {
        const name = known(params.name);
        const value = String(body.value).trim();
        const problem = findSettingProblem(name, value);
        if (problem) throw new HttpError(400, problem);

        if (isSecretSetting(name) && value === HIDDEN) {
          // Nothing changes, but there has to be a value to keep.
          keepIfHidden('value', value, layersOf(name, await store.readOverrides())[0].value || undefined);
        } else await store.set(name, { value, changedAt: runtime.now(), changedBy: caller.owner });
        return show(name);
      },
    }),
    route({
      method: 'DELETE',
      path: '/weir/v1/settings/{name}',
      access: 'operator',
      async handle({ params }) {
        const name = known(params.name);
        await store.unset(name);
        return show(name);
      },
    }),
  ];
}
