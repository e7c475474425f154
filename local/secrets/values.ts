import { randomBytes } from 'node:crypto';
import { ENCODER_SECRET_SETTINGS } from '../../functions/configs/catalogue.ts';
import { secretIdOf } from '../addresses.ts';
import type { SharedValues } from '../data/shared-values.ts';

type Settings = Readonly<Record<string, string>>;

export const randomSecret = (): string => randomBytes(32).toString('hex');

/** What Secrets Manager would hold, by secret ID. Each is generated on the first start. */
export async function loadSecrets(shared: SharedValues, settings: Settings): Promise<Map<string, string>> {
  const linkSecret = await shared.offer('link_secret', randomSecret());
  const encoderSecret = await shared.offer('encoder_secret', randomSecret());
  return new Map([
    [secretIdOf('link_secret'), linkSecret],
    [secretIdOf('encoder_secret'), encoderSecretOf(settings, encoderSecret)],
  ]);
}

/** The generated one stands in for whichever of the two is not given, so the first rotation needs only the new one. */
function encoderSecretOf(settings: Settings, generated: string): string {
  const [secret, oldSecret] = ENCODER_SECRET_SETTINGS.map((name) => settings[name] || generated);
  return JSON.stringify({ secret, oldSecret });
}

/** What may go into a function's environment. */
export function withoutEncoderSecrets(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !ENCODER_SECRET_SETTINGS.includes(name)));
}
