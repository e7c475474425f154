import type { ComponentChildren, VNode } from 'preact';
import { Page, Tabs } from '../../components/index.ts';

export const KEYWORDS_HINT = 'Any of the words. Also +required, -unwanted, "a phrase" and pay*.';

/** `weir local` answers on these names alone. */
export const IS_LOCAL = ['127.0.0.1', 'localhost'].includes(location.hostname);

export const MY_ALERTS = { label: 'My alerts', href: 'digests/alerts' };
export const MAILBOX = { label: 'Mailbox', href: 'digests/mailbox' };
export const DIGESTS = { label: 'Digests', href: 'digests' };

const TABS = [{ label: 'Leads', href: 'digests' }, MY_ALERTS, ...(IS_LOCAL ? [MAILBOX] : [])];

export function DigestsPage({
  actions,
  children,
}: {
  actions?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  return (
    <Page title="Digests" description="Search what has changed, and have new matches mailed to you." actions={actions}>
      <Tabs tabs={TABS} />
      {children}
    </Page>
  );
}
