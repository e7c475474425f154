import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { navigate } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import {
  ActionButton,
  ConfirmButton,
  Facts,
  LinkButton,
  Loaded,
  Notice,
  Page,
  Section,
  Time,
} from '../../components/index.ts';
import { type Exporter, exporterHref, useExporter } from './exporters.ts';
import { describeLag, StateBadge } from './status.tsx';

export const LINKING = { label: 'Linking', href: 'linking' };

export function ExporterPage({ name }: { name: string }): VNode {
  const exporter = useExporter(name);
  const commands = useMay('admin') && exporter.data && <Commands {...exporter.data} />;
  return (
    <Page title={name} crumbs={[LINKING]} actions={commands}>
      <Loaded from={exporter}>{(loaded) => <Details exporter={loaded} />}</Loaded>
    </Page>
  );
}

function Commands({ name, state }: Exporter): VNode {
  const route = path`/exporters/${name}`;
  if (state !== 'PAUSED') {
    return (
      <>
        <span class="muted">Pause it to edit, reset or delete it.</span>
        <ActionButton action={() => api.put(`${route}/pause?force=true`)} done={`Paused ${name}.`}>
          Pause
        </ActionButton>
      </>
    );
  }
  return (
    <>
      <ActionButton kind="primary" action={() => api.put(`${route}/resume`)} done={`Resumed ${name}.`}>
        Resume
      </ActionButton>
      <LinkButton href={`${exporterHref(name)}/edit`}>Edit</LinkButton>
      <ConfirmButton
        title={`Reset ${name}?`}
        explanation="When it is resumed, it exports every selected schema again."
        confirm="Reset"
        action={() => api.put(`${route}/reset`)}
        done={`Reset ${name}.`}
      >
        Reset
      </ConfirmButton>
      <ConfirmButton
        kind="danger"
        title={`Delete ${name}?`}
        explanation="The destination keeps its schemas, and stays in IMPORT mode."
        confirm="Delete"
        action={() => api.delete(route).then(() => navigate('linking'))}
        done={`Deleted ${name}.`}
      >
        Delete
      </ConfirmButton>
    </>
  );
}

function Details({ exporter }: { exporter: Exporter }): VNode {
  const { state, trace, offset, ts, subjects, contextType, context, subjectRenameFormat, config } = exporter;
  const hasOwnContext = contextType === 'AUTO' || contextType === 'CUSTOM';
  return (
    <>
      {trace && <Notice tone={state === 'PAUSED' ? 'bad' : 'warning'}>{trace}</Notice>}
      <div class="columns">
        <Section title="Progress">
          <Facts
            of={[
              ['State', <StateBadge exporter={exporter} />],
              ['Lag', describeLag(exporter)],
              ['Offset', offset],
              ['Last moved', <Time at={ts || undefined} />],
            ]}
          />
        </Section>
        <Section title="What it exports">
          <Facts
            of={[
              ['Subjects', <code>{subjects.join(', ')}</code>],
              ['Context type', contextType],
              ['Into context', hasOwnContext && <code>{context}</code>],
              ['Renamed as', subjectRenameFormat && <code>{subjectRenameFormat}</code>],
            ]}
          />
        </Section>
      </div>
      <Section title="Destination">
        <Facts of={Object.entries(config).map(([property, value]) => [property, <code>{value}</code>])} />
      </Section>
    </>
  );
}
