import { useState } from 'preact/hooks';
import { asError } from './client.ts';
import { refreshAll } from './use-load.ts';

export interface Action {
  readonly isBusy: boolean;
  readonly error?: Error;
  /** Does nothing while an earlier run is under way. */
  readonly run: () => void;
}

/** Makes a change, and then refreshes what the page shows. */
export function useAction(change: () => Promise<unknown>, onError?: (error: Error) => void): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });

  async function run(): Promise<void> {
    setState({ isBusy: true });
    try {
      await change();
      setState({ isBusy: false });
      refreshAll();
    } catch (thrown) {
      setState({ isBusy: false, error: asError(thrown) });
      onError?.(asError(thrown));
    }
  }

  return { ...state, run: () => void (state.isBusy || run()) };
}
