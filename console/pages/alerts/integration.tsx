import type { VNode } from 'preact';
import { API_ROOT } from '../../api/client.ts';
import { apiKey } from '../../api/key.ts';
import { useGet } from '../../api/use-load.ts';
import { CopyButton, Facts, Loaded, Section } from '../../components/index.ts';
import { Frame } from './frame.tsx';
import { BASE } from './model.ts';

const LATEST = `${BASE}/history?limit=1`;

export function Integration(): VNode {
  const command = `curl ${apiKey.value === undefined ? '' : '-u "$WEIR_KEY" '}'${API_ROOT}${LATEST}'`;
  return (
    <Frame>
      <Section
        title="REST API"
        description="Other systems can read the history, newest first, with any key. To be told instead, add a webhook action."
        actions={<CopyButton text={command} />}
      >
        <pre>{command}</pre>
        <Facts
          of={[
            ['limit', 'The most entries to return. The default is 100.'],
            ['ts', 'The time of the newest entry to return, in milliseconds since the epoch.'],
          ]}
        />
      </Section>
      <Section title="Its answer now">
        <Loaded from={useGet<unknown[]>(LATEST)}>{(answer) => <pre>{JSON.stringify(answer, null, 2)}</pre>}</Loaded>
      </Section>
    </Frame>
  );
}
