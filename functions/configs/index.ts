export type { SettingValues } from './catalogue.ts';
export { currentSettings, secretSetting } from './settings.ts';
