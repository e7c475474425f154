import { currentSettings, type SettingValues } from '../../../configs/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import type { Silence } from '../../engine/silence.ts';
import { Pages } from '../../messages/wording.ts';
import { SilenceStore } from '../../store/silences.ts';
import { type Setup, SetupStore } from '../setup-store.ts';

/** What holds for one round of checking. */
export interface Round {
  readonly now: number;
  readonly setup: Setup;
  readonly settings: SettingValues;
  readonly silences: readonly Silence[];
  readonly pages: Pages;
}

export async function startRound(runtime: Runtime): Promise<Round> {
  const [setup, settings, silences] = await Promise.all([
    new SetupStore(runtime).read(),
    currentSettings(runtime),
    new SilenceStore(runtime).list(),
  ]);
  const pages = new Pages(settings['confluent.controlcenter.rest.listeners'] ?? settings['mail.link.base']);
  return { now: runtime.now(), setup, settings, silences, pages };
}
