import type { VNode } from 'preact';
import { type Health, HEALTH_PATH } from '../../api/health.ts';
import { useGet } from '../../api/use-load.ts';
import type { View } from '../../app/view.ts';
import { Badge, Facts, Loaded, Page, Section } from '../../components/index.ts';

export const views: readonly View[] = [{ path: '', render: () => <Overview /> }];

function Overview(): VNode {
  return (
    <Page title="Overview">
      <Section title="Health">
        <Loaded from={useGet<Health>(HEALTH_PATH)}>
          {({ checks }) => (
            <Facts
              of={checks.map(({ name, problems }) => [name, problems.join(' ') || <Badge tone="good">OK</Badge>])}
            />
          )}
        </Loaded>
      </Section>
    </Page>
  );
}
