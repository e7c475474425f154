import { ConditionalCheckFailedException, TransactionCanceledException } from '@aws-sdk/client-dynamodb';
import { backOff } from '../async.ts';
import { type Attributes, fromAttributes } from './client.ts';

const CONFLICT_ATTEMPTS = 10;
const PASSING_REASONS = new Set(['TransactionConflict', 'ThrottlingError', 'ProvisionedThroughputExceeded']);

/**
 * A write's condition did not hold. A single write whose reply was lost is sent again and can fail on its own
 * earlier success, so where that matters, look for a nonce in `current`.
 */
export class ConditionFailedError extends Error {
  override readonly name = 'ConditionFailedError';
  /** The position, in its transaction, of the first write that failed. */
  readonly index: number;
  /** The item as it stood, if there was one. */
  readonly current: Readonly<Record<string, unknown>> | undefined;

  constructor(index: number, current: Attributes | undefined) {
    super('The condition of a write did not hold');
    this.index = index;
    this.current = current && fromAttributes(current);
  }
}

/** Whether a conditional write took effect. */
export async function succeeds(write: Promise<unknown>): Promise<boolean> {
  try {
    await write;
    return true;
  } catch (error) {
    if (error instanceof ConditionFailedError) return false;
    throw error;
  }
}

/** Sends a write, repeating it while it collides with a transaction, which the SDK does not do. */
export async function sendWrite<Result>(send: () => Promise<Result>): Promise<Result> {
  for (let attempt = 0; ; attempt += 1) {
    try {
      return await send();
    } catch (error) {
      const failed = asConditionFailure(error);
      if (failed) throw failed;
      if (!isConflict(error) || attempt + 1 === CONFLICT_ATTEMPTS) throw error;
      await backOff(attempt);
    }
  }
}

function asConditionFailure(error: unknown): ConditionFailedError | undefined {
  if (error instanceof ConditionalCheckFailedException) return new ConditionFailedError(0, error.Item);
  const reasons = reasonsOf(error);
  const index = reasons.findIndex(({ Code }) => Code === 'ConditionalCheckFailed');
  return index < 0 ? undefined : new ConditionFailedError(index, reasons[index]?.Item);
}

function isConflict(error: unknown): boolean {
  const name = error instanceof Error ? error.name : '';
  if (name === 'TransactionConflictException' || name === 'TransactionInProgressException') return true;
  return reasonsOf(error).some(({ Code = '' }) => PASSING_REASONS.has(Code));
}

function reasonsOf(error: unknown): { Code?: string; Item?: Attributes }[] {
  return (error instanceof TransactionCanceledException && error.CancellationReasons) || [];
}
