import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { useQueryParam } from '../../app/location.ts';
import { Code } from '../../components/code/index.tsx';
import { CopyButton, Facts, Loaded, Section, Time } from '../../components/index.ts';
import { useLevel, useMode, useVersion, type Version } from './registry.ts';
import { readableText, TYPE_NAMES } from './schema-text.ts';
import { type TabProps, VersionPicker } from './subject-page.tsx';

export function SchemaTab({ subject }: TabProps): VNode {
  const [number, setNumber] = useQueryParam('version', `${subject.current}`);
  const level = useLevel(subject.name).data?.compatibilityLevel;
  const mode = useMode(subject.name).data?.mode;
  return (
    <>
      <div class="row">
        <VersionPicker label="Version" subject={subject} value={number} onChange={setNumber} />
      </div>
      <Loaded from={useVersion(subject.name, number)}>
        {(version) => <Schema version={version} level={level} mode={mode} />}
      </Loaded>
    </>
  );
}

function Schema({ version, level, mode }: { version: Version; level?: string; mode?: string }): VNode {
  const text = useMemo(() => readableText(version), [version]);
  const extras = Object.entries({ Metadata: version.metadata, Rules: version.ruleSet }).filter(([, value]) => value);
  return (
    <div class="beside">
      <Code label="Schema" value={text} />
      <div class="stack">
        <Section title={`Version ${version.version}`} actions={<CopyButton text={text}>Copy schema</CopyButton>}>
          <Facts
            of={[
              ['Format', TYPE_NAMES[version.schemaType]],
              ['ID', version.id],
              ['GUID', <code>{version.guid}</code>],
              ['Registered', <Time at={version.ts} />],
              ['Compatibility', level],
              ['Mode', mode],
            ]}
          />
        </Section>
        {extras.map(([title, value]) => (
          <Section key={title} title={title}>
            <pre>{JSON.stringify(value, null, 2)}</pre>
          </Section>
        ))}
      </div>
    </div>
  );
}
