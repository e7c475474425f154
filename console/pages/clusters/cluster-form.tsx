import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { CLUSTERS, type ClusterSummary } from '../../api/clusters.ts';
import { useGet } from '../../api/use-load.ts';
import { navigate } from '../../app/location.ts';
import type { Draft } from '../../components/form.tsx';
import {
  Checkbox,
  Form,
  Loaded,
  Page,
  secretHint,
  Select,
  TextArea,
  TextField,
  useDraft,
} from '../../components/index.ts';
import { bodyOf, type ClusterDraft, draftOf } from './definition.ts';
import { apiPathOf, type Cluster, hrefOf, LIST_CRUMB } from './model.ts';

export function NewCluster(): VNode {
  return (
    <Page title="Add a cluster" crumbs={[LIST_CRUMB]}>
      <ClusterForm />
    </Page>
  );
}

export function EditCluster({ id }: { id: string }): VNode {
  return (
    <Page title="Edit cluster" crumbs={[LIST_CRUMB, { label: id, href: hrefOf(id) }]}>
      <Loaded from={useGet<Cluster>(apiPathOf(id))}>{(cluster) => <ClusterForm cluster={cluster} />}</Loaded>
    </Page>
  );
}

function ClusterForm({ cluster }: { cluster?: Cluster }): VNode {
  const [id, setId] = useState(cluster?.id ?? '');
  const form = useDraft(draftOf(cluster));

  async function save(): Promise<void> {
    // The route would replace it without a word.
    const isTaken = !cluster && (await api.get<ClusterSummary[]>(CLUSTERS)).some((each) => each.id === id);
    if (isTaken) throw new Error(`There is already a cluster ${id}.`);
    await api.put(apiPathOf(id), bodyOf(form.draft));
    navigate(hrefOf(id));
  }

  return (
    <div class="card narrow">
      <Form
        submit="Save cluster"
        done="Cluster saved."
        onSubmit={save}
        onCancel={() => navigate(cluster ? hrefOf(id) : LIST_CRUMB.href)}
      >
        {!cluster && (
          <TextField
            label="Cluster ID"
            required
            hint="Your name for it, which tags its series."
            value={id}
            onChange={setId}
          />
        )}
        <TextField
          label="Bootstrap servers"
          mono
          placeholder="b-1.example.com:9096, b-2.example.com:9096"
          hint="Without any, nothing is collected and changes to configuration wait."
          {...form.bind('bootstrapServers')}
        />
        <TlsFields {...form} />
        <LoginFields {...form} />
        <SourceFields {...form} />
        <TextArea
          label="Static configuration"
          mono
          placeholder="log.retention.hours=168"
          hint="The brokers’ server.properties, shown while Weir cannot ask them. Passwords are encrypted."
          {...form.bind('staticConfig')}
        />
      </Form>
    </div>
  );
}

function TlsFields({ draft, bind }: Draft<ClusterDraft>): VNode {
  // Fixed at the start, or emptying a field would fold the section under the cursor.
  const [startsOpen] = useState(Boolean(draft.ca || draft.certificate));
  return (
    <>
      <Checkbox label="Use TLS" {...bind('usesTls')} />
      {draft.usesTls && (
        <details open={startsOpen || undefined}>
          <summary>A private authority, or a client certificate</summary>
          <div class="stack">
            <TextArea label="Authorities" mono rows={3} hint="In PEM. They replace the public ones." {...bind('ca')} />
            <TextArea label="Client certificate" mono rows={3} {...bind('certificate')} />
            <TextArea label="Client key" mono rows={3} hint={secretHint(draft.key)} {...bind('key')} />
            <TextField label="Key password" type="password" {...bind('keyPassword')} />
          </div>
        </details>
      )}
    </>
  );
}

function LoginFields({ draft: { mechanism }, bind }: Draft<ClusterDraft>): VNode {
  return (
    <div class="fields">
      <Select
        label="Login"
        options={[['', 'None'], 'PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512', ['AWS_MSK_IAM', 'MSK IAM']]}
        {...bind('mechanism')}
      />
      {mechanism === 'AWS_MSK_IAM' && (
        <TextField label="Region" hint="If it is not Weir’s." {...bind('region')} name="sasl.region" />
      )}
      {mechanism !== 'AWS_MSK_IAM' && mechanism !== '' && (
        <>
          <TextField label="User name" required {...bind('username')} />
          <TextField label="Password" type="password" required hint="It is stored encrypted." {...bind('password')} />
        </>
      )}
    </div>
  );
}

function SourceFields({ draft: { source }, bind }: Draft<ClusterDraft>): VNode {
  return (
    <>
      <Select
        label="Source of rates and latencies"
        options={[
          ['', 'None'],
          ['prometheus', 'JMX exporters'],
          ['cloudWatch', 'CloudWatch'],
        ]}
        hint="Lag and the state of partitions come from the brokers themselves."
        {...bind('source')}
      />
      {source === 'prometheus' && (
        <>
          <TextField
            label="Exporter port"
            type="number"
            hint="On each broker’s host. MSK uses 11001."
            {...bind('port')}
            name="prometheus.port"
          />
          <TextArea
            label="Other endpoints"
            mono
            rows={2}
            hint="One on each line: a URL, then its broker’s ID unless it is only a controller."
            {...bind('endpoints')}
          />
          <TextArea
            label="Authorities of the exporters"
            mono
            rows={2}
            hint="In PEM, for https."
            {...bind('exporterCa')}
          />
        </>
      )}
      {source === 'cloudWatch' && (
        <div class="fields">
          <TextField label="MSK cluster name" required {...bind('clusterName')} name="cloudWatch.clusterName" />
          <TextField label="Topics" hint="CloudWatch bills for each." {...bind('topics')} />
        </div>
      )}
    </>
  );
}
