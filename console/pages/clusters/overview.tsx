import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import type { Finding } from '../../api/clusters.ts';
import { useAction } from '../../api/use-action.ts';
import { useMay } from '../../app/session.ts';
import { Button, count, Facts, Notice, Section, Time, type Tone } from '../../components/index.ts';
import { ClusterState } from './list.tsx';
import { apiPathOf, type Cluster } from './model.ts';

interface TestResult {
  readonly ok: boolean;
  readonly problems: readonly Finding[];
  readonly warnings: readonly Finding[];
}

export function Overview({ cluster }: { cluster: Cluster }): VNode {
  const { id, connected, status, bootstrapServers, tls, sasl, prometheus, cloudWatch, staticConfig } = cluster;
  const [result, setResult] = useState<TestResult>();
  const test = useAction(async () => {
    setResult(undefined);
    setResult(await api.post<TestResult>(`${apiPathOf(id)}/test`));
  });
  const testButton = useMay('operator') && connected && (
    <Button busy={test.isBusy} onClick={test.run}>
      {test.isBusy ? 'Testing…' : 'Test the connection'}
    </Button>
  );

  return (
    <Section title="Connection" actions={testButton}>
      {!connected && (
        <Notice>
          This cluster names no brokers. Its metrics can be pushed, and changes to its configuration are stored until it
          has some.
        </Notice>
      )}
      {test.error && <Notice tone="bad">{test.error.message}</Notice>}
      {result?.ok && <Notice tone="good">The connection works.</Notice>}
      <Findings tone="bad" findings={result?.problems ?? status?.problems} />
      <Findings tone="warning" findings={result?.warnings} />
      <Facts
        of={[
          ['State', <ClusterState cluster={cluster} />],
          ['Last collected', status && <Time at={status.collectedAt} />],
          ['Bootstrap servers', connected && bootstrapServers.join(', ')],
          ['Encryption', connected && (tls ? `${tls.certificate ? 'Mutual ' : ''}TLS` : 'None')],
          ['Login', sasl && ('username' in sasl ? `${sasl.mechanism} as ${sasl.username}` : sasl.mechanism)],
          [
            'Rates and latencies',
            connected && (prometheus ? 'From JMX exporters' : cloudWatch ? 'From CloudWatch' : 'Not collected'),
          ],
          ['Static configuration', count(Object.keys(staticConfig).length, 'setting')],
          [
            'Last changed',
            <>
              <Time at={cluster.updatedAt} /> by {cluster.updatedBy}
            </>,
          ],
        ]}
      />
    </Section>
  );
}

function Findings({ tone, findings = [] }: { tone: Tone; findings?: readonly Finding[] }): VNode {
  return (
    <>
      {findings.map(({ message }) => (
        <Notice key={message} tone={tone}>
          {message}
        </Notice>
      ))}
    </>
  );
}
