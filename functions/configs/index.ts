export type { SettingValues } from './catalogue.ts';
export { secretSetting } from './secret-settings.ts';
export { currentSettings } from './settings.ts';

// Precedence, history and encryption, which Kafka's configuration shares with the settings.
export type { ConfigChange, Draft, Edit, Override, Target } from './changes/change.ts';
export { describeEdit, describeTarget, isSameOverride } from './changes/change.ts';
export { History } from './changes/history.ts';
export {
  changeRequest,
  FORCE,
  forceQuery,
  HISTORY_PAGE,
  requireChange,
  showHistory,
  valueAsText,
} from './changes/http.ts';
export { type OverrideSet, withChange } from './changes/override-set.ts';
export { OverrideStore, untilSaved, type Wish } from './changes/override-store.ts';
export { checkReversal, type Reversal, wishesToUndo } from './changes/revert.ts';
export { contentOf } from './changes/set-item.ts';
export { type Layer, layersOf, type Level } from './precedence.ts';
