import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button, type ButtonLook } from './button.tsx';
import { TextField } from './fields.tsx';
import { Form } from './form.tsx';

interface DialogProps {
  readonly title: string;
  /** Called when the user dismisses it, and not when it stops being rendered. */
  readonly onClose: () => void;
  readonly children: ComponentChildren;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, onClose, children }: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();

  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing it gives the focus back to whatever opened it.
    return () => dialog?.close();
  }, []);

  return (
    <dialog ref={element} aria-labelledby={id} onClose={({ currentTarget }) => currentTarget.isConnected && onClose()}>
      <div class="stack">
        <h2 id={id}>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}

interface ConfirmProps extends ButtonLook {
  readonly title: string;
  /** What will happen, and whether it can be undone. */
  readonly explanation: ComponentChildren;
  /** The text of the button that goes ahead. */
  readonly confirm: string;
  /** For what cannot be undone: a name that has to be typed first. */
  readonly typeToConfirm?: string;
  readonly action: () => Promise<unknown>;
  /** The toast that reports success. */
  readonly done?: string;
}

/** A button that asks first. A refusal is shown in the dialog. */
export function ConfirmButton(props: ConfirmProps): VNode {
  const { title, explanation, confirm, typeToConfirm, action, done, ...look } = props;
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState('');

  function close(): void {
    setOpen(false);
    setTyped('');
  }

  return (
    <>
      <Button {...look} onClick={() => setOpen(true)} />
      {isOpen && (
        <Dialog title={title} onClose={close}>
          <Form
            submit={confirm}
            danger={look.kind === 'danger'}
            disabled={typed !== (typeToConfirm ?? '')}
            done={done}
            onSubmit={() => action().then(close)}
            onCancel={close}
          >
            <div>{explanation}</div>
            {typeToConfirm !== undefined && (
              <TextField label={`Type ${typeToConfirm} to confirm`} value={typed} onChange={setTyped} />
            )}
          </Form>
        </Dialog>
      )}
    </>
  );
}
