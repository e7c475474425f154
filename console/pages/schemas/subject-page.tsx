import type { VNode } from 'preact';
import { hasStatus } from '../../api/client.ts';
import { useMay } from '../../app/session.ts';
import { Empty, LinkButton, Loaded, Notice, Page, Select, Tabs } from '../../components/index.ts';
import { subjectHref } from './names.ts';
import { type Subject, useLevel, useSubject } from './registry.ts';
import { SCHEMAS } from './schemas-page.tsx';

export interface TabProps {
  readonly subject: Subject;
}

const TABS = { '': 'Schema', versions: 'Versions', diff: 'Diff', references: 'References', settings: 'Settings' };

export function SubjectPage({ name, Tab }: { name: string; Tab: (props: TabProps) => VNode }): VNode {
  const subject = useSubject(name);
  const alias = useLevel(name).data?.alias;
  const isAbsent = hasStatus(subject.error, 404);
  const edit = useMay('writer') && !isAbsent && (
    <LinkButton kind="primary" href={subjectHref(name, 'edit')}>
      Edit schema
    </LinkButton>
  );

  return (
    <Page title={name} crumbs={[SCHEMAS]} actions={edit}>
      {isAbsent ? (
        <Empty title="No such subject">It has no versions, or they were deleted permanently.</Empty>
      ) : (
        <>
          <Tabs tabs={Object.entries(TABS).map(([tab, label]) => ({ label, href: subjectHref(name, tab) }))} />
          {alias && (
            <Notice>This name is an alias of {alias}. Reading, editing and deleting act on that subject.</Notice>
          )}
          {subject.data?.isDeleted && (
            <Notice tone="warning">This subject is soft-deleted. Its schemas can still be read by ID.</Notice>
          )}
          <Loaded from={subject}>{(loaded) => <Tab subject={loaded} />}</Loaded>
        </>
      )}
    </Page>
  );
}

interface PickerProps extends TabProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (version: string) => void;
}

export function VersionPicker({ subject: { versions, current }, ...field }: PickerProps): VNode {
  const options = versions.map(({ version, deleted }) => {
    const note = deleted ? ' (soft-deleted)' : version === current ? ' (latest)' : '';
    return [`${version}`, `${version}${note}`] as const;
  });
  return <Select {...field} options={options} />;
}
