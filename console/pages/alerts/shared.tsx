/** What the pages of Kafka alerts and of metric alerts have in common. */
import type { ComponentChildren, VNode } from 'preact';
import { api } from '../../api/client.ts';
import { type Resource, useGet } from '../../api/use-load.ts';
import { Badge, Checkbox, ConfirmButton } from '../../components/index.ts';

export const LIVE = { refreshMs: 15_000 };

export function secretHint(value: string): string {
  return `It is stored encrypted and never shown again.${value.includes('[hidden]') ? ' Leave [hidden] to keep it.' : ''}`;
}

export interface Firing {
  readonly alertId?: number;
  readonly triggerId?: number;
  readonly triggerGuid?: string;
  readonly status: string;
  readonly silenced: boolean;
}

export const useFiring = (): Resource<Firing[]> => useGet('/weir/v1/firing', LIVE);

/** `problems` are those that the trigger or alert has open, and are undefined until they are known. */
export function StateBadge({ enabled, problems }: { enabled: boolean; problems?: readonly Firing[] }): VNode {
  if (!enabled) return <Badge>Disabled</Badge>;
  if (!problems) return <Badge>Enabled</Badge>;
  if (problems.length === 0) return <Badge tone="good">OK</Badge>;
  if (problems.every(({ silenced }) => silenced)) return <Badge tone="warning">Silenced</Badge>;
  if (problems.every(({ status }) => status === 'vanished')) return <Badge tone="warning">No data</Badge>;
  return <Badge tone="bad">{problems.length === 1 ? 'Firing' : `Firing on ${problems.length}`}</Badge>;
}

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

interface DeleteProps {
  readonly noun: string;
  readonly name: string;
  readonly path: string;
  /** What follows from it. */
  readonly children: string;
}

/** For a row of a table. */
export function DeleteButton({ noun, name, path, children }: DeleteProps): VNode {
  return (
    <ConfirmButton
      small
      kind="danger"
      label={`Delete ${name}`}
      title={`Delete the ${noun} ${name}?`}
      explanation={`${children} This cannot be undone.`}
      confirm="Delete"
      done={`Deleted the ${noun}.`}
      action={() => api.delete(path)}
    >
      Delete
    </ConfirmButton>
  );
}

export const optionsOf = <Key extends string>(labels: Readonly<Record<Key, string>>): [Key, string][] =>
  Object.entries(labels) as [Key, string][];
