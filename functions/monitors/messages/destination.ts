import { type ChannelName, findDestinationProblem, isSecretDestination } from '../../delivery/index.ts';
import type { Write } from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { HIDDEN, UnreadableSecretError, vaultOf } from '../../vault/index.ts';
import { splitAtCommas } from '../http/input.ts';
import { MAX_RECIPIENTS } from '../limits.ts';

/** Where a notification or an action sends. It is fit to store and to show. */
export interface Destination {
  /** `audit` sends nothing. */
  readonly channel: ChannelName | 'audit';
  /** A secret one is `[hidden]`, and is in the vault. */
  readonly recipients: readonly string[];
}

export interface DestinationEdit {
  readonly destination: Destination;
  /** What to put in the vault. Absent when there is no secret, or the stored one is kept. */
  readonly secret?: string;
}

export const hasSecret = ({ channel, recipients }: Destination): boolean =>
  channel !== 'audit' && isSecretDestination(channel) && recipients.length > 0;

/** Checks the recipients given in `field`. `[hidden]` keeps the stored secret, if it is for the same channel. */
export async function readDestination(
  runtime: Runtime,
  { channel, recipients: given }: Destination,
  field: string,
  stored: Destination | undefined,
): Promise<DestinationEdit> {
  if (channel === 'audit') return { destination: { channel, recipients: [] } };
  const isSecret = isSecretDestination(channel);
  const recipients = isSecret ? given.map((each) => each.trim()) : splitAtCommas(given);
  const most = isSecret ? 1 : MAX_RECIPIENTS;
  if (recipients.length === 0) throw new HttpError(400, `${field} must not be empty.`);
  if (recipients.length > most) throw new HttpError(400, `${field} must name at most ${most} for this channel.`);

  if (isSecret && recipients[0] === HIDDEN) {
    if (stored?.channel === channel && hasSecret(stored)) return { destination: stored };
    throw new HttpError(400, `${field} is ${HIDDEN}, but there is no stored value to keep. Send the value itself.`);
  }
  for (const [index, to] of recipients.entries()) {
    const problem = await findDestinationProblem(runtime, { channel, to });
    if (problem) throw new HttpError(400, `${field}${recipients.length > 1 ? `, item ${index + 1},` : ''} ${problem}.`);
  }
  return isSecret
    ? { destination: { channel, recipients: [HIDDEN] }, secret: recipients[0] }
    : { destination: { channel, recipients } };
}

/** Keeps the vault in step with an edit. `edit` is absent for a deletion. */
export async function toStoreSecret(
  runtime: Runtime,
  name: string,
  stored: Destination | undefined,
  edit: DestinationEdit | undefined,
): Promise<Write[]> {
  if (edit?.secret !== undefined) return [await vaultOf(runtime).toPut(name, edit.secret)];
  const isDropped = stored && hasSecret(stored) && !(edit && hasSecret(edit.destination));
  return isDropped ? [vaultOf(runtime).toDelete(name)] : [];
}

/** The same destination with its secret in the clear. Throws `UnreadableSecretError`. */
export async function reveal(runtime: Runtime, secretName: string, destination: Destination): Promise<Destination> {
  if (!hasSecret(destination)) return destination;
  const secret = await vaultOf(runtime).read(secretName);
  return { ...destination, recipients: secret === undefined ? [] : [secret] };
}

/** For edits, which a secret that cannot be read must not hold up. */
export async function revealIfReadable(
  runtime: Runtime,
  secretName: string,
  destination: Destination,
): Promise<Destination | undefined> {
  try {
    return await reveal(runtime, secretName, destination);
  } catch (error) {
    if (error instanceof UnreadableSecretError) return undefined;
    throw error;
  }
}

/** Whether an edit takes messages away from the PagerDuty service that has had them. */
export async function leavesPager(
  runtime: Runtime,
  secretName: string,
  stored: Destination | undefined,
  { destination, secret }: DestinationEdit,
): Promise<boolean> {
  if (stored?.channel !== 'pagerduty') return false;
  if (destination.channel !== 'pagerduty') return true;
  return secret !== undefined && secret !== (await revealIfReadable(runtime, secretName, stored))?.recipients[0];
}
