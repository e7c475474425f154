import type { ComponentChildren, VNode } from 'preact';
import { Button } from './button.tsx';
import type { Binding, Draft } from './form.tsx';

interface RowsProps<Row> extends Binding<readonly Row[]> {
  /** What one row is, such as `reference`. */
  readonly noun: string;
  readonly blank: Row;
  readonly children: (bind: Draft<Row>['bind'], row: Row) => ComponentChildren;
}

/** A list in a form, each item with the same few fields. */
export function Rows<Row extends object>({ noun, blank, value: rows, onChange, children }: RowsProps<Row>): VNode {
  const binder =
    (row: Row, i: number): Draft<Row>['bind'] =>
    (name) => ({ value: row[name], onChange: (value) => onChange(rows.with(i, { ...row, [name]: value })) });

  return (
    <>
      {rows.map((row, i) => (
        <div key={i} class="entry" role="group" aria-label={`${noun} ${i + 1}`}>
          <div class="fields">{children(binder(row, i), row)}</div>
          <Button label={`Remove ${noun} ${i + 1}`} onClick={() => onChange(rows.toSpliced(i, 1))}>
            Remove
          </Button>
        </div>
      ))}
      <div>
        <Button small onClick={() => onChange([...rows, blank])}>
          Add a {noun}
        </Button>
      </div>
    </>
  );
}
