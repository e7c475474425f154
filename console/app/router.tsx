import { Fragment, type VNode } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { asError } from '../api/client.ts';
import { matchPath } from '../api/paths.ts';
import { Empty, Failure, Lazy, Page } from '../components/index.ts';
import { areaOf } from './areas.ts';
import { usePlace } from './location.ts';
import { may, type Need, useCaller } from './session.ts';
import type { View } from './view.ts';

export function Router(): VNode {
  const { path } = usePlace();
  const area = areaOf(path);
  if (!area) return <NotFound />;
  return (
    <Lazy load={area.load}>{({ views }) => <Match key={path} path={path} views={views} needs={area.needs} />}</Lazy>
  );
}

function Match({ path, views, needs }: { path: string; views: readonly View[]; needs?: Need }): VNode {
  const caller = useCaller();
  const [crash, retry] = useErrorBoundary() as [unknown, () => void];
  if (crash) {
    return (
      <Page title="This page failed">
        <Failure error={asError(crash)} onRetry={retry} />
      </Page>
    );
  }

  for (const view of views) {
    const values = matchPath(view.path, path);
    if (!values) continue;
    const need = view.needs ?? needs ?? 'reader';
    return may(caller, need) ? <Fragment>{view.render(...values)}</Fragment> : <NotAllowed need={need} />;
  }
  return <NotFound />;
}

function NotFound(): VNode {
  return (
    <Page title="Page not found">
      <Empty title="Nothing is at this address">
        Check the link, or go to the <a href="./">overview</a>.
      </Empty>
    </Page>
  );
}

function NotAllowed({ need }: { need: Need }): VNode {
  return (
    <Page title="Not allowed">
      <Empty title="Your key may not open this page">
        It needs the role {need === 'operator' ? 'admin, with no subject prefix' : need}.
      </Empty>
    </Page>
  );
}
