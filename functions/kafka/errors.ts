import { HttpError } from '../platform/http/errors.ts';

/** What kept Weir from a broker. */
export type Obstacle =
  | 'name'
  | 'address'
  | 'port'
  | 'timeout'
  | 'protocol'
  | 'tls'
  | 'tls-trust'
  | 'client-certificate'
  | 'mechanism'
  | 'password'
  | 'credentials'
  | 'not-connected';

/** No broker gave a verdict. Left uncaught, it answers 503. */
export class KafkaUnreachableError extends HttpError {
  readonly obstacle: Obstacle;
  /** Whether a change was sent before contact was lost, so that the brokers may have made it. */
  readonly mayHaveApplied: boolean;

  constructor(obstacle: Obstacle, message: string, mayHaveApplied = false) {
    super(503, message);
    this.obstacle = obstacle;
    this.mayHaveApplied = mayHaveApplied;
  }
}

const NOT_FOUND = new Set(['UNKNOWN_TOPIC_OR_PARTITION', 'UNKNOWN_BROKER']);

/** A broker said no, in the words of the message. Left uncaught, it answers 400, 403 or 404. */
export class KafkaRefusedError extends HttpError {
  /** Kafka's name for the error, such as `INVALID_CONFIG`, or `UNKNOWN_BROKER` for an ID that no live broker has. */
  readonly reason: string;

  constructor(reason: string, message: string) {
    super(statusOf(reason), message);
    this.reason = reason;
  }
}

function statusOf(reason: string): number {
  if (NOT_FOUND.has(reason)) return 404;
  return reason.endsWith('AUTHORIZATION_FAILED') ? 403 : 400;
}

export function isKafkaError(error: unknown): error is KafkaUnreachableError | KafkaRefusedError {
  return error instanceof KafkaUnreachableError || error instanceof KafkaRefusedError;
}
