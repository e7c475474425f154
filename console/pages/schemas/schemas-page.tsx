import type { ComponentChildren, VNode } from 'preact';
import { useGet } from '../../api/use-load.ts';
import { useMay } from '../../app/session.ts';
import { LinkButton, type Option, Page, Tabs } from '../../components/index.ts';
import { contextLabel, DEFAULT_CONTEXT } from './names.ts';

export const SCHEMAS = { label: 'Schemas', href: 'schemas' };

const TABS = [
  { label: 'Subjects', href: 'schemas' },
  { label: 'Changes', href: 'schemas/changes' },
  { label: 'Defaults', href: 'schemas/defaults' },
];

export function SchemasPage({ children }: { children: ComponentChildren }): VNode {
  const create = useMay('writer') && (
    <LinkButton kind="primary" href="schemas/new">
      Set a schema
    </LinkButton>
  );
  return (
    <Page title="Schemas" actions={create}>
      <Tabs tabs={TABS} />
      {children}
    </Page>
  );
}

export function useContextOptions(): Option[] {
  const { data = [DEFAULT_CONTEXT] } = useGet<string[]>('/contexts');
  return data.map((context) => [context, contextLabel(context)]);
}
