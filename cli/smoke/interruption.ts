const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm and npx pass on a Ctrl-C that the terminal has already sent, so one key press can arrive twice. */
const ECHO_MS = 1000;

/** The first signal only tells `work` to wind up. A later one ends the process, with `lastWords`. */
export async function interruptibly<Result>(
  lastWords: string,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const interruption = new AbortController();
  let interruptedAt = 0;

  function onSignal(): void {
    if (!interruption.signal.aborted) {
      interruptedAt = performance.now();
      interruption.abort();
      console.error('Interrupted. Cleaning up; interrupt again to leave at once.');
    } else if (performance.now() - interruptedAt > ECHO_MS) {
      console.error(lastWords);
      process.exit(2);
    }
  }

  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work(interruption.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal);
  }
}
