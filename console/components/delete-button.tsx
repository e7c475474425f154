import type { VNode } from 'preact';
import { api } from '../api/client.ts';
import { ConfirmButton } from './dialog.tsx';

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
