import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useAction } from '../api/use-action.ts';
import { Notice } from './badge.tsx';
import { Button } from './button.tsx';
import { partsOf, problemWith } from './field-problems.ts';
import { toast } from './toast.tsx';

/** Why the form was last refused. Fields find their own part of it. */
export const RefusalContext = createContext('');

interface FormProps {
  /** The text of the submit button. */
  readonly submit: string;
  /** What it throws is shown in the form. */
  readonly onSubmit: () => Promise<unknown>;
  readonly onCancel?: () => void;
  /** The toast that reports success. */
  readonly done?: string;
  readonly danger?: boolean;
  readonly disabled?: boolean;
  /** Further buttons. */
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Form({ submit, onSubmit, onCancel, done, danger, disabled, actions, children }: FormProps): VNode {
  const { run, isBusy, error } = useAction(() => onSubmit().then(() => done && toast(done)));
  const form = useRef<HTMLFormElement>(null);
  const refusal = error?.message ?? '';
  const atFault = [...(form.current?.querySelectorAll<HTMLInputElement>('.field > [name]') ?? [])].filter(({ name }) =>
    problemWith(name, refusal),
  );
  const isShownByFields = atFault.length >= partsOf(refusal).length;
  useLayoutEffect(() => atFault[0]?.focus(), [error]);

  function send(event: Event): void {
    event.preventDefault();
    // A dialog's form may stand inside another.
    event.stopPropagation();
    run();
  }

  return (
    <form ref={form} class="stack" onSubmit={send}>
      <RefusalContext.Provider value={refusal}>{children}</RefusalContext.Provider>
      {error && !isShownByFields && <Notice tone="bad">{error.message}</Notice>}
      <div class="row">
        <Button type="submit" kind={danger ? 'danger' : 'primary'} busy={isBusy} disabled={disabled}>
          {submit}
        </Button>
        {actions}
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
      </div>
    </form>
  );
}

export interface Binding<Value> {
  readonly name?: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export interface Draft<Values> {
  readonly draft: Values;
  readonly update: (changes: Partial<Values>) => void;
  /** The props that tie a field to one value. Name values as the API does, and refusals find their fields. */
  readonly bind: <Name extends keyof Values & string>(name: Name) => Binding<Values[Name]>;
}

export function useDraft<Values extends object>(initial: Values): Draft<Values> {
  const [draft, setDraft] = useState(initial);
  return {
    draft,
    update: (changes) => setDraft((last) => ({ ...last, ...changes })),
    bind: (name) => ({
      name,
      value: draft[name],
      onChange: (value) => setDraft((last) => ({ ...last, [name]: value })),
    }),
  };
}
