import { currentSettings } from '../../configs/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { type Claims, currentTokens, LINK_PATHS, type Purpose } from './tokens.ts';

export type LinkTo = <For extends Purpose>(purpose: For, claims: Claims[For]) => string;

export async function linkMaker(runtime: Runtime): Promise<LinkTo> {
  const base = (await currentSettings(runtime))['mail.link.base'];
  if (base === null) throw new HttpError(503, 'No mail can be written until an operator sets mail.link.base.');
  const tokens = await currentTokens(runtime);
  return (purpose, claims) => `${base}${LINK_PATHS[purpose]}?token=${tokens.issue(purpose, claims, runtime.now())}`;
}
