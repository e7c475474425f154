import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { hasStatus } from '../api/client.ts';
import type { Resource } from '../api/use-load.ts';
import { Notice } from './badge.tsx';
import { Button, LinkButton } from './button.tsx';

export function Loading(): VNode {
  return (
    <div class="loading" role="status" aria-busy="true">
      Loading…
    </div>
  );
}

interface EmptyProps {
  readonly title: string;
  /** What would fill it. */
  readonly children?: ComponentChildren;
  readonly action?: ComponentChildren;
}

export function Empty({ title, children, action }: EmptyProps): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p class="muted">{children}</p>}
      {action}
    </div>
  );
}

export function Failure({ error, onRetry }: { error: Error; onRetry: () => void }): VNode {
  // Asking again cannot bring back what is not there.
  if (hasStatus(error, 404)) {
    return (
      <Empty title="Not found" action={<LinkButton href="./">Go to the overview</LinkButton>}>
        {error.message}
      </Empty>
    );
  }
  return (
    <Notice tone="bad">
      <div class="heading">
        <span>{error.message}</span>
        <Button small onClick={onRetry}>
          Try again
        </Button>
      </div>
    </Notice>
  );
}

interface LoadedProps<Data> {
  readonly from: Resource<Data>;
  /** Shown in place of an empty array. */
  readonly empty?: ComponentChildren;
  readonly children: (data: Data) => ComponentChildren;
}

/** Shows a resource in whichever state it is. Data stays in view when a refresh fails. */
export function Loaded<Data>({ from: { data, error, reload }, empty, children }: LoadedProps<Data>): VNode {
  const isEmpty = empty !== undefined && Array.isArray(data) && data.length === 0;
  return (
    <>
      {error && <Failure error={error} onRetry={reload} />}
      {data === undefined ? !error && <Loading /> : isEmpty ? empty : children(data)}
    </>
  );
}

const modules = new Map<() => Promise<unknown>, unknown>();

interface LazyProps<Module> {
  /** A function that outlives the render, such as `const loadChart = () => import('./chart.tsx')`. */
  readonly load: () => Promise<Module>;
  readonly children: (module: Module) => ComponentChildren;
}

/** Fetches code when it is first needed. */
export function Lazy<Module>({ load, children }: LazyProps<Module>): VNode {
  const [outcome, setOutcome] = useState<{ failed?: unknown }>({});

  useEffect(() => {
    if (modules.has(load)) return;
    load().then(
      (module) => {
        modules.set(load, module);
        setOutcome({});
      },
      () => setOutcome({ failed: load }),
    );
  }, [load]);

  if (modules.has(load)) return <>{children(modules.get(load) as Module)}</>;
  if (outcome.failed !== load) return <Loading />;
  // A browser remembers a failed import, and after an upgrade the file has another name.
  const error = new Error('This part of the console did not load. Weir may be unreachable, or have been upgraded.');
  return <Failure error={error} onRetry={() => location.reload()} />;
}
