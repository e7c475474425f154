import { Fragment, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { apiKey, forgetKey } from '../api/key.ts';
import { Button } from '../components/index.ts';
import { Toasts } from '../components/toast.tsx';
import { areaOf, AREAS } from './areas.ts';
import { Banner } from './banner.tsx';
import { usePlace } from './location.ts';
import { Logo } from './logo.tsx';
import { Router } from './router.tsx';
import { may, useCaller } from './session.ts';

export function Shell(): VNode {
  const { path } = usePlace();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(path);

  // As a page load would, a new view starts at its top, for the eye and for the keyboard.
  useLayoutEffect(() => {
    if (shown.current === path) return;
    shown.current = path;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [path]);

  return (
    <div class="shell">
      <header class="sidebar">
        <button type="button" class="button skip" onClick={() => main.current?.focus()}>
          Skip to content
        </button>
        <a class="brand" href="./">
          <Logo /> Weir
        </a>
        <Navigation path={path} />
        <Account />
      </header>
      <main ref={main} tabIndex={-1}>
        <Banner />
        <div class="content">
          <Router />
        </div>
        <Toasts />
      </main>
    </div>
  );
}

function Navigation({ path }: { path: string }): VNode {
  const caller = useCaller();
  const areas = AREAS.filter(({ needs = 'reader' }) => may(caller, needs));
  return (
    <nav aria-label="Areas">
      {areas.map((area, i) => (
        <Fragment key={area.label}>
          {area.group !== areas[i - 1]?.group && <span class="group">{area.group}</span>}
          <a href={`./${area.roots[0]}`} aria-current={area === areaOf(path) ? 'page' : undefined}>
            {area.label}
          </a>
        </Fragment>
      ))}
    </nav>
  );
}

function Account(): VNode {
  const { owner, role, subjectPrefix } = useCaller();
  return (
    <div class="account">
      <div>
        <strong title={owner}>{owner}</strong>
        <span class="muted">{role}</span>
        {subjectPrefix !== undefined && (
          <code class="muted" title={`Only subjects that start with ${subjectPrefix}`}>
            {subjectPrefix}*
          </code>
        )}
      </div>
      {apiKey.value !== undefined && (
        <Button small onClick={forgetKey}>
          Sign out
        </Button>
      )}
    </div>
  );
}
