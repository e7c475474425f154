import type { VNode } from 'preact';
import { Store, useStore } from '../app/store.ts';

interface Toast {
  readonly text: string;
  readonly tone: 'good' | 'bad';
}

const SHOWN_MS = { good: 5000, bad: 15_000 };
const MAX_SHOWN = 3;

const toasts = new Store<readonly Toast[]>([]);

const dismiss = (gone: Toast): void => toasts.set(toasts.value.filter((each) => each !== gone));

export function toast(text: string, tone: Toast['tone'] = 'good'): void {
  const added = { text, tone };
  toasts.set([...toasts.value, added].slice(-MAX_SHOWN));
  setTimeout(() => dismiss(added), SHOWN_MS[tone]);
}

export function Toasts(): VNode {
  return (
    <div class="toasts" aria-live="polite">
      {useStore(toasts).map((each) => (
        <div key={each} class={`notice ${each.tone}`}>
          <span>{each.text}</span>
          <button type="button" aria-label="Dismiss" onClick={() => dismiss(each)}>
            ×
          </button>
        </div>
      ))}
    </div>
  );
}
