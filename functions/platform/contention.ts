import { backOff } from './async.ts';
import { ConditionFailedError } from './dynamodb/index.ts';
import { HttpError } from './http/index.ts';

const ATTEMPTS = 12;

/** Repeats a step that reads, decides and writes on a condition, for as long as another writer gets in first. */
export async function untilUncontended<Result>(step: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      if (attempt === ATTEMPTS) throw new HttpError(503, 'Others are changing the same thing. Try again.');
      await backOff(attempt);
    }
  }
}
