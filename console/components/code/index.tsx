/** Schema text, in CodeMirror. It is larger than all the rest of the console, so it is fetched on first use. */
import type { VNode } from 'preact';
import { Lazy } from '../states.tsx';
import type * as Views from './views.tsx';

const load = (): Promise<typeof Views> => import('./views.tsx');

export function Code(props: Views.CodeProps): VNode {
  return <Lazy load={load}>{({ CodeView }) => <CodeView {...props} />}</Lazy>;
}

export function Diff(props: Views.DiffProps): VNode {
  return <Lazy load={load}>{({ DiffView }) => <DiffView {...props} />}</Lazy>;
}
