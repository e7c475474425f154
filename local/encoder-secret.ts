import { ENCODER_SECRET_SETTINGS } from '../functions/configs/catalogue.ts';

type Settings = Readonly<Record<string, string>>;

/**
 * The encoder secret as Secrets Manager would hold it. The generated one stands in for whichever of the two is not
 * given, so the first rotation needs only the new secret.
 */
export function encoderSecretOf(settings: Settings, generated: string): string {
  const [secret, oldSecret] = ENCODER_SECRET_SETTINGS.map((name) => settings[name] || generated);
  return JSON.stringify({ secret, oldSecret });
}

/** What may go into a function's environment. */
export function withoutEncoderSecrets(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !ENCODER_SECRET_SETTINGS.includes(name)));
}
