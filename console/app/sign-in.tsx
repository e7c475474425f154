import type { VNode } from 'preact';
import { api, hasStatus } from '../api/client.ts';
import { keepKey } from '../api/key.ts';
import { Checkbox, Form, TextField, useDraft } from '../components/index.ts';
import { Logo } from './logo.tsx';
import { SELF_PATH } from './session.ts';

export function SignIn(): VNode {
  const { draft, bind } = useDraft({ key: '', stay: false });

  async function signIn(): Promise<void> {
    const key = draft.key.trim();
    await api.get(SELF_PATH, key).catch((error: unknown) => {
      throw hasStatus(error, 401) ? new Error('That key is not valid. It may have been revoked.') : error;
    });
    keepKey(key, draft.stay ? 'signed out' : 'tab closes');
  }

  return (
    <main class="entrance">
      <div class="card stack">
        <h1 class="brand">
          <Logo /> Sign in to Weir
        </h1>
        <Form submit="Sign in" onSubmit={signIn}>
          <TextField label="API key" type="password" hint="As id:secret." required autofocus {...bind('key')} />
          <Checkbox label="Stay signed in on this device" {...bind('stay')} />
        </Form>
      </div>
    </main>
  );
}
