import type { VNode } from 'preact';
import { useQueryParam } from '../../app/location.ts';
import { Diff } from '../../components/code/index.tsx';
import { Checkbox, Empty, Loaded, Notice } from '../../components/index.ts';
import { useVersion, type Version } from './registry.ts';
import { readableText } from './schema-text.ts';
import { type TabProps, VersionPicker } from './subject-page.tsx';

export function DiffTab({ subject }: TabProps): VNode {
  if (subject.versions.length > 1) return <Comparison subject={subject} />;
  return <Empty title="Nothing to compare yet">This subject has one version.</Empty>;
}

function Comparison({ subject }: TabProps): VNode {
  const { name, versions, current } = subject;
  const previous = versions.find(({ version }) => version < current)?.version ?? current;
  const [from, setFrom] = useQueryParam('from', `${previous}`);
  const [to, setTo] = useQueryParam('to', `${current}`);
  const [whole, setWhole] = useQueryParam('whole');
  const [before, after] = [useVersion(name, from), useVersion(name, to)];
  return (
    <>
      <div class="row">
        <VersionPicker label="From version" subject={subject} value={from} onChange={setFrom} />
        <VersionPicker label="To version" subject={subject} value={to} onChange={setTo} />
        <Checkbox label="Show every line" value={whole !== ''} onChange={(on) => setWhole(on ? 'true' : '')} />
      </div>
      <Loaded from={before}>
        {(a) => <Loaded from={after}>{(b) => <Sides a={a} b={b} isFolded={!whole} />}</Loaded>}
      </Loaded>
    </>
  );
}

/** Two versions can differ in more than their text, so the rest is compared too. */
function wholeOf(version: Version): string {
  const { references, metadata, ruleSet } = version;
  const rest = Object.entries({ references, metadata, ruleSet })
    .filter(([, value]) => value)
    .map(([name, value]) => `// ${name}\n${JSON.stringify(value, null, 2)}`);
  return [readableText(version), ...rest].join('\n\n');
}

function Sides({ a, b, isFolded }: { a: Version; b: Version; isFolded: boolean }): VNode {
  const before = { label: `From version ${a.version}`, value: wholeOf(a) };
  const after = { label: `To version ${b.version}`, value: wholeOf(b) };
  return (
    <>
      {before.value === after.value && <Notice>These versions are the same.</Notice>}
      <Diff before={before} after={after} isFolded={isFolded} />
    </>
  );
}
