import type { ComponentChildren, VNode } from 'preact';
import { useAction } from '../api/use-action.ts';
import { toast } from './toast.tsx';

export interface ButtonLook {
  readonly kind?: 'primary' | 'danger';
  readonly small?: boolean;
  /** The name for screen readers, where the text alone does not say what it acts on. */
  readonly label?: string;
  readonly children: ComponentChildren;
}

interface ButtonProps extends ButtonLook {
  readonly type?: 'button' | 'submit';
  readonly disabled?: boolean;
  /** Unlike a disabled button, a busy one keeps the focus. */
  readonly busy?: boolean;
  readonly onClick?: () => void;
}

const classOf = ({ kind, small }: ButtonLook): string => ['button', kind, small && 'small'].filter(Boolean).join(' ');

export function Button(props: ButtonProps): VNode {
  const { type = 'button', label, disabled, busy, onClick, children } = props;
  return (
    <button
      type={type}
      class={classOf(props)}
      aria-label={label}
      aria-busy={busy}
      disabled={disabled}
      onClick={onClick}
    >
      {children}
    </button>
  );
}

export function LinkButton(props: ButtonLook & { href: string }): VNode {
  return (
    <a class={classOf(props)} aria-label={props.label} href={props.href}>
      {props.children}
    </a>
  );
}

interface ActionProps extends ButtonLook {
  readonly action: () => Promise<unknown>;
  /** The toast that reports success. */
  readonly done?: string;
}

/** Makes a change at once. A refusal is shown as a toast. */
export function ActionButton({ action, done, ...look }: ActionProps): VNode {
  const { run, isBusy } = useAction(
    () => action().then(() => done && toast(done)),
    ({ message }) => toast(message, 'bad'),
  );
  return <Button {...look} busy={isBusy} onClick={run} />;
}

export function CopyButton({ text, children = 'Copy' }: { text: string; children?: string }): VNode {
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      toast('Copied.');
    } catch {
      toast('The browser did not allow copying. Select the text instead.', 'bad');
    }
  }
  return (
    <Button small onClick={() => void copy()}>
      {children}
    </Button>
  );
}
