import type { View } from '../../app/view.ts';
import { AllChanges } from './changes.tsx';
import { DiffTab } from './diff-tab.tsx';
import { NewSubject, NewVersion } from './editor.tsx';
import { ById, ReferencesTab } from './references.tsx';
import { SchemaTab } from './schema-tab.tsx';
import { Defaults, SettingsTab } from './settings.tsx';
import { SubjectList } from './subject-list.tsx';
import { SubjectPage } from './subject-page.tsx';
import { VersionsTab } from './versions-tab.tsx';

const SUBJECT = 'schemas/subjects/{subject}';

export const views: readonly View[] = [
  { path: 'schemas', render: () => <SubjectList /> },
  { path: 'schemas/changes', render: () => <AllChanges /> },
  { path: 'schemas/defaults', render: () => <Defaults /> },
  { path: 'schemas/new', needs: 'writer', render: () => <NewSubject /> },
  { path: 'schemas/ids/{id}', render: (id) => <ById id={id} /> },
  { path: SUBJECT, render: (name) => <SubjectPage name={name} Tab={SchemaTab} /> },
  { path: `${SUBJECT}/versions`, render: (name) => <SubjectPage name={name} Tab={VersionsTab} /> },
  { path: `${SUBJECT}/diff`, render: (name) => <SubjectPage name={name} Tab={DiffTab} /> },
  { path: `${SUBJECT}/references`, render: (name) => <SubjectPage name={name} Tab={ReferencesTab} /> },
  { path: `${SUBJECT}/settings`, render: (name) => <SubjectPage name={name} Tab={SettingsTab} /> },
  { path: `${SUBJECT}/edit`, needs: 'writer', render: (name) => <NewVersion name={name} /> },
];
