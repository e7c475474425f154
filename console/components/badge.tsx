import type { ComponentChildren, VNode } from 'preact';

export type Tone = 'neutral' | 'info' | 'good' | 'warning' | 'bad';

interface Props {
  readonly tone?: Tone;
  readonly children: ComponentChildren;
}

export function Badge({ tone = 'neutral', children }: Props): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Notice({ tone = 'info', children }: Props): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}
