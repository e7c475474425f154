import type { Runtime } from './runtime.ts';

export type LogFields = Readonly<Record<string, unknown>>;

/** Writes one JSON object a line. Give it identifiers and counts, never bodies, headers or query strings. */
export class Logger {
  readonly #runtime: Runtime;
  readonly #requestId: string;

  constructor(runtime: Runtime, requestId: string) {
    this.#runtime = runtime;
    this.#requestId = requestId;
  }

  info(message: string, fields?: LogFields): void {
    this.#write('INFO', message, fields);
  }

  warn(message: string, fields?: LogFields): void {
    this.#write('WARN', message, fields);
  }

  error(message: string, error: unknown, fields?: LogFields): void {
    this.#write('ERROR', message, { ...fields, error: describeError(error) });
  }

  #write(level: string, message: string, fields?: LogFields): void {
    const { env, now, writeLog } = this.#runtime;
    const line = {
      time: timeOf(now()),
      level,
      message,
      function: env.AWS_LAMBDA_FUNCTION_NAME,
      requestId: this.#requestId,
    };
    writeLog(JSON.stringify(Object.assign(line, fields)));
  }
}

let lastTime = { ms: NaN, text: '' };

/** Formatting a time is half of what a line costs, and lines come many to a millisecond. */
function timeOf(ms: number): string {
  if (ms !== lastTime.ms) lastTime = { ms, text: new Date(ms).toISOString() };
  return lastTime.text;
}

function describeError(error: unknown): LogFields {
  if (!(error instanceof Error)) return { message: String(error) };
  const cause = error.cause === undefined ? undefined : describeError(error.cause);
  return { name: error.name, message: error.message, stack: error.stack, cause };
}
