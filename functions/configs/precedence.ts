import { CATALOGUE, findSettingProblem, SETTING_NAMES, type SettingName, type SettingValues } from './catalogue.ts';

export interface Layer {
  readonly source: 'DYNAMIC' | 'STATIC' | 'DEFAULT';
  readonly value: string;
  readonly changedAt?: string;
  readonly changedBy?: string;
}

/** Layers by setting name. */
export type Overrides = ReadonlyMap<string, Layer>;

/** A setting's values, the one in force first. `overrides` is in order of precedence too. */
export function layersOf(name: SettingName, overrides: readonly Overrides[]): [Layer, ...Layer[]] {
  let layers: [Layer, ...Layer[]] = [{ source: 'DEFAULT', value: CATALOGUE[name].default }];
  for (const layer of overrides.map((each) => each.get(name)).reverse()) {
    // A value that another release accepted and this one does not must not take the function down.
    if (layer && findSettingProblem(name, layer.value) === undefined) layers = [layer, ...layers];
  }
  return layers;
}

export function valuesOf(overrides: readonly Overrides[]): SettingValues {
  const valueOf = (name: SettingName): unknown => CATALOGUE[name].type.parse(layersOf(name, overrides)[0].value.trim());
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, valueOf(name)])) as SettingValues;
}
