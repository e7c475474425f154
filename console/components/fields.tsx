import type { ComponentChildren, VNode } from 'preact';
import { useContext, useId } from 'preact/hooks';
import { problemWith } from './field-problems.ts';
import { type Binding, RefusalContext } from './form.tsx';

interface Labelled {
  readonly label: string;
  /** As the API calls it. */
  readonly name?: string;
  readonly hint?: ComponentChildren;
  readonly required?: boolean;
  readonly disabled?: boolean;
}

interface ControlProps extends Pick<Labelled, 'name' | 'required' | 'disabled'> {
  readonly id: string;
  readonly 'aria-describedby': string | undefined;
  readonly 'aria-invalid': boolean;
}

/** A label, a hint and the server's objection around any control. */
export function Field(props: Labelled & { children: (control: ControlProps) => VNode }): VNode {
  const { label, name, hint, required, disabled, children } = props;
  const id = useId();
  const refusal = useContext(RefusalContext);
  const problem = name && problemWith(name, refusal);
  const note = problem ? `${label} ${problem}` : hint;
  const noteId = note ? `${id}-note` : undefined;

  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, name, required, disabled, 'aria-describedby': noteId, 'aria-invalid': Boolean(problem) })}
      {note && (
        <small id={noteId} class={problem ? 'problem' : 'muted'}>
          {note}
        </small>
      )}
    </div>
  );
}

interface TextProps extends Labelled, Binding<string> {
  readonly placeholder?: string;
  readonly mono?: boolean;
}

interface InputProps extends TextProps {
  readonly type?: 'text' | 'password' | 'email' | 'url' | 'number' | 'date' | 'datetime-local';
  readonly autofocus?: boolean;
  /** Offered while typing. Any other text is allowed too. */
  readonly suggestions?: readonly string[];
}

export function TextField(props: InputProps): VNode {
  const { type = 'text', value, onChange, placeholder, mono, autofocus, suggestions } = props;
  const listId = useId();
  // Preact's types pair each `type` with its own roles, and so take no union of them.
  const kind = { type } as { type: 'text' };
  return (
    <Field {...props}>
      {(control) => (
        <>
          <input
            {...control}
            {...kind}
            class={mono ? 'mono' : undefined}
            step={type === 'number' ? 'any' : undefined}
            list={suggestions && listId}
            value={value}
            placeholder={placeholder}
            autofocus={autofocus}
            autocomplete="off"
            spellcheck={false}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          {suggestions && (
            <datalist id={listId}>
              {suggestions.map((each) => (
                <option key={each} value={each} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Field>
  );
}

export function TextArea(props: TextProps & { rows?: number }): VNode {
  const { value, onChange, placeholder, mono, rows = 4 } = props;
  return (
    <Field {...props}>
      {(control) => (
        <textarea
          {...control}
          class={mono ? 'mono' : undefined}
          rows={rows}
          value={value}
          placeholder={placeholder}
          spellcheck={!mono}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

/** A value, or a value and its label. */
export type Option<Value extends string = string> = Value | readonly [Value, string];

export const optionsOf = <Key extends string>(labels: Readonly<Record<Key, string>>): [Key, string][] =>
  Object.entries(labels) as [Key, string][];

export function Select<Value extends string>(
  props: Labelled & Binding<Value> & { options: readonly Option<NoInfer<Value>>[] },
): VNode {
  const options = props.options.map((each) => (typeof each === 'string' ? ([each, each] as const) : each));

  function choose(index: number): void {
    const chosen = options[index];
    if (chosen) props.onChange(chosen[0]);
  }

  return (
    <Field {...props}>
      {(control) => (
        <select {...control} value={props.value} onChange={(event) => choose(event.currentTarget.selectedIndex)}>
          {options.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({ label, hint, name, disabled, value, onChange }: Labelled & Binding<boolean>): VNode {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        name={name}
        disabled={disabled}
        checked={value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      <span>
        {label}
        {hint && <small class="muted">{hint}</small>}
      </span>
    </label>
  );
}

export function SearchBox({ label, value, onChange }: Binding<string> & { label: string }): VNode {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      spellcheck={false}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}
