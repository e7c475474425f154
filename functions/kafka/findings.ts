import { isKafkaError, type KafkaRefusedError, KafkaUnreachableError } from './errors.ts';
import type { Finding } from './protocol.ts';

const MAX_FINDINGS = 20;
const MAX_MESSAGE_LENGTH = 500;

/** What went wrong on the way, each thing once. */
export class Findings {
  readonly #byMessage = new Map<string, Finding>();

  get all(): Finding[] {
    return [...this.#byMessage.values()];
  }

  add(cause: Finding['cause'], text: string): void {
    const message = text.slice(0, MAX_MESSAGE_LENGTH);
    if (this.#byMessage.size < MAX_FINDINGS) this.#byMessage.set(message, { cause, message });
  }

  addFailure(error: KafkaUnreachableError | KafkaRefusedError, context = ''): void {
    const refusal = error.status === 403 ? 'authorization' : 'refused';
    this.add(error instanceof KafkaUnreachableError ? error.obstacle : refusal, context + error.message);
  }

  /** Gives undefined if Kafka fails the work, and notes why, after `context`. Weir's own faults are thrown. */
  async attempt<Result>(work: () => Promise<Result>, context?: string): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!isKafkaError(error)) throw error;
      this.addFailure(error, context);
      return undefined;
    }
  }
}
