import type { ComponentChildren } from 'preact';
import type { Need } from './session.ts';

export interface View {
  /** Such as `linking/{name}/edit`. The first view that fits is shown. */
  readonly path: string;
  /** @default reader */
  readonly needs?: Need;
  /** Is given the decoded values of the path's holes, in order. */
  readonly render: (...values: string[]) => ComponentChildren;
}

export interface Area {
  readonly label: string;
  /** The first path segments that belong to it. Its link goes to the first. */
  readonly roots: readonly [string, ...string[]];
  /** The heading that it stands under in the navigation. */
  readonly group?: 'Registry' | 'Alerting' | 'Configuration';
  /** @default reader */
  readonly needs?: Need;
  readonly load: () => Promise<{ readonly views: readonly View[] }>;
}
