import type { Context } from './context.ts';
import { Moment, type Value } from './values.ts';

/** The variables that are written with a leading dot. */
export const SPECIAL_VARIABLES = new Map<string, (context: Context) => Value | undefined>([
  ['now', ({ now }) => new Moment(now, 'datetime')],
  ['error', ({ recoveredFault }) => recoveredFault],
  ['locale', ({ settings }) => settings.locale.id],
  ['lang', ({ settings }) => settings.locale.id.slice(0, 2)],
  ['time_zone', ({ settings }) => settings.zone.id],
  ['url_escaping_charset', ({ settings }) => settings.urlCharset],
  // These two are read by key, as in .vars["name"]. The evaluator answers that without making a hash.
  ['vars', () => undefined],
  ['data_model', () => undefined],
]);
