import type { VNode } from 'preact';
import type { Caller } from '../../functions/platform/caller.ts';
import { api, hasStatus } from '../api/client.ts';
import { apiKey } from '../api/key.ts';
import { useLoad } from '../api/use-load.ts';
import { Loaded } from '../components/index.ts';
import { CallerContext, SELF_PATH } from './session.ts';
import { Shell } from './shell.tsx';
import { SignIn } from './sign-in.tsx';
import { useStore } from './store.ts';

export function App(): VNode {
  // Where keys are off, this succeeds without one.
  const self = useLoad(useStore(apiKey) ?? '', () => api.get<Caller>(SELF_PATH));
  if (hasStatus(self.error, 401)) return <SignIn />;
  if (!self.data) {
    return (
      <main class="entrance">
        <Loaded from={self}>{() => null}</Loaded>
      </main>
    );
  }
  return (
    <CallerContext.Provider value={self.data}>
      <Shell />
    </CallerContext.Provider>
  );
}
