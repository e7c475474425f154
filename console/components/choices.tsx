import type { ComponentChildren, VNode } from 'preact';
import { Checkbox } from './fields.tsx';

interface ChoicesProps<Value> {
  readonly legend: string;
  readonly options: readonly (readonly [Value, string])[];
  readonly value: readonly Value[];
  readonly onChange: (value: readonly Value[]) => void;
  /** Shown when there is nothing to choose from. */
  readonly children?: ComponentChildren;
}

/** Any number of the options. */
export function Choices<Value>({ legend, options, value, onChange, children }: ChoicesProps<Value>): VNode {
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div class="choices">
        {options.length === 0 && <span class="muted">{children}</span>}
        {options.map(([option, label]) => (
          <Checkbox
            key={option}
            label={label}
            value={value.includes(option)}
            onChange={(isOn) => onChange(isOn ? [...value, option] : value.filter((each) => each !== option))}
          />
        ))}
      </div>
    </fieldset>
  );
}
