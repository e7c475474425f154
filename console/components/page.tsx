import { type ComponentChildren, Fragment, type VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { usePlace } from '../app/location.ts';

export interface Crumb {
  readonly label: string;
  readonly href: string;
}

interface Titled {
  readonly title: string;
  readonly description?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Page({ title, description, actions, crumbs, children }: Titled & { crumbs?: readonly Crumb[] }): VNode {
  useEffect(() => {
    document.title = `${title} · Weir`;
  }, [title]);

  return (
    <div class="stack">
      <div class="heading">
        <div>
          {crumbs && (
            <nav class="crumbs" aria-label="Breadcrumb">
              {crumbs.map(({ label, href }) => (
                <a key={href} href={href}>
                  {label}
                </a>
              ))}
            </nav>
          )}
          <h1>{title}</h1>
          {description && <div class="muted">{description}</div>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Section({ title, description, actions, children }: Titled): VNode {
  return (
    <section class="card stack" aria-label={title}>
      <div class="heading">
        <div>
          <h2>{title}</h2>
          {description && <div class="muted">{description}</div>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

/** Each tab is a link. `current` is the `href` to mark; by default, the longest that the path starts with. */
export function Tabs({ tabs, current }: { tabs: readonly Crumb[]; current?: string }): VNode {
  const { path } = usePlace();
  const fitting = tabs.map(({ href }) => href).filter((href) => `${path}/`.startsWith(`${href}/`));
  const marked = current ?? fitting.sort((a, b) => b.length - a.length)[0] ?? tabs[0]?.href;
  return (
    <nav class="tabs" aria-label="Tabs">
      {tabs.map(({ label, href }) => (
        <a key={href} href={href} aria-current={href === marked ? 'page' : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}

/** Labelled values. Those that are `undefined`, `null` or `false` are left out. */
export function Facts({ of }: { of: readonly (readonly [string, ComponentChildren])[] }): VNode {
  return (
    <dl class="facts">
      {of
        .filter(([, value]) => value != null && value !== false)
        .map(([label, value]) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
