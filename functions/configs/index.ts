export type { SettingValues } from './catalogue.ts';
export { currentSettings } from './settings.ts';
