import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { LIVE, useGet } from '../../api/use-load.ts';
import { navigate } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import { ConfirmButton, LinkButton, Loaded, Page, Tabs } from '../../components/index.ts';
import { apiPathOf, type Cluster, hrefOf, LIST_CRUMB } from './model.ts';

const TABS = ['Metrics', 'Brokers', 'Topics', 'Drift', 'History'];

/** The heading and tabs of one cluster. */
export function ClusterPage({ id, children }: { id: string; children: (cluster: Cluster) => VNode }): VNode {
  const cluster = useGet<Cluster>(apiPathOf(id), LIVE);
  const tabs = TABS.map((label) => ({ label, href: `${hrefOf(id)}/${label.toLowerCase()}` }));
  const actions = useMay('operator') && cluster.data && (
    <>
      <LinkButton href={`${hrefOf(id)}/edit`}>Edit</LinkButton>
      <ConfirmButton
        kind="danger"
        title={`Delete the cluster ${id}?`}
        explanation="Weir forgets its credentials and overrides, and stops collecting from it. Nothing changes on its brokers."
        confirm="Delete"
        typeToConfirm={id}
        done="Deleted the cluster."
        action={() => api.delete(apiPathOf(id)).then(() => navigate(LIST_CRUMB.href))}
      >
        Delete
      </ConfirmButton>
    </>
  );

  return (
    <Page title={id} crumbs={[LIST_CRUMB]} actions={actions}>
      <Tabs tabs={[{ label: 'Overview', href: hrefOf(id) }, ...tabs]} />
      <Loaded from={cluster}>{children}</Loaded>
    </Page>
  );
}
