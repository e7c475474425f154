import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useDebounced, useGet, useLoad } from '../../api/use-load.ts';
import { navigate, usePlace } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import { Chart } from '../../chart/chart.tsx';
import { MAX_LINES } from '../../chart/data.ts';
import { count, Facts, Form, Loaded, Notice, Page, Section, useDraft } from '../../components/index.ts';
import {
  ANY_CLUSTER,
  bodyOf,
  type Catalogue,
  CATALOGUE,
  COMPONENTS,
  describeRule,
  describeTarget,
  expressionOf,
  isNamed,
  isStatus,
  metricsOf,
  type Rule,
  ruleOf,
  type Trigger,
  TRIGGERS,
} from './model.ts';
import { OfferAction } from './offer-action.tsx';
import { TriggerFields } from './trigger-fields.tsx';

const CRUMBS = [{ label: 'Triggers', href: 'alerts/triggers' }];
const MATCHES_SHOWN = 30;

export function NewTrigger(): VNode {
  const { query } = usePlace();
  return (
    <Page title="New trigger" crumbs={CRUMBS}>
      <Loaded from={useGet<Catalogue>(CATALOGUE)}>
        {(catalogue) => <Editor catalogue={catalogue} initial={ruleFrom(query, catalogue)} />}
      </Loaded>
    </Page>
  );
}

/** A chart's "Set up an alert" names its series in the URL. */
function ruleFrom(query: URLSearchParams, catalogue: Catalogue): Rule {
  const given = (name: string): string => query.get(name) ?? '';
  const asked = catalogue.find(({ componentType }) => componentType === given('component').toUpperCase());
  const component = asked?.componentType ?? 'GROUP';
  const metrics = metricsOf(catalogue, component);
  const metric = metrics.find(({ name }) => name === given('metric').toUpperCase()) ?? metrics[0];
  const target = asked && isNamed(component) ? given('target') : '';
  return {
    name: target && `${target} ${metric?.label}`,
    enabled: true,
    component,
    clusters: [given('cluster') || ANY_CLUSTER],
    match: 'EQUALS',
    target,
    metric: metric?.name ?? '',
    percentile: '',
    condition: 'GREATER_THAN',
    longValue: '',
    bufferSeconds: '0',
  };
}

export function TriggerPage({ guid }: { guid: string }): VNode {
  const mayWrite = useMay('writer');
  const both = useLoad(guid, () =>
    Promise.all([api.get<Trigger>(TRIGGERS + path`/${guid}`), api.get<Catalogue>(CATALOGUE)]),
  );
  return (
    <Page title={both.data?.[0].name ?? 'Trigger'} crumbs={CRUMBS}>
      <Loaded from={both}>
        {([trigger, catalogue]) =>
          mayWrite && trigger.compatible ? (
            <Editor catalogue={catalogue} initial={ruleOf(trigger)} guid={guid} />
          ) : (
            <Summary trigger={trigger} catalogue={catalogue} />
          )
        }
      </Loaded>
    </Page>
  );
}

function Summary({ trigger, catalogue }: { trigger: Trigger; catalogue: Catalogue }): VNode {
  const rule = ruleOf(trigger);
  return (
    <>
      {!trigger.compatible && (
        <Notice tone="warning">
          In reduced infrastructure mode this trigger never fires, and can only be deleted.
        </Notice>
      )}
      <div class="card">
        <Facts
          of={[
            ['Watches', describeTarget(rule)],
            ['Fires when', describeRule(rule, catalogue)],
            ['Buffer', rule.component === 'GROUP' && count(Number(rule.bufferSeconds), 'second')],
            ['Enabled', rule.enabled ? 'Yes' : 'No'],
          ]}
        />
      </div>
      <Watched rule={rule} />
    </>
  );
}

function Editor({ catalogue, initial, guid }: { catalogue: Catalogue; initial: Rule; guid?: string }): VNode {
  const form = useDraft(initial);
  const [saved, setSaved] = useState<Trigger>();
  const leave = (): void => navigate('alerts/triggers');

  async function save(): Promise<void> {
    const body = bodyOf(form.draft);
    setSaved(await (guid ? api.put<Trigger>(TRIGGERS + path`/${guid}`, body) : api.post<Trigger>(TRIGGERS, body)));
  }

  return (
    <div class="columns">
      <div class="card">
        <Form submit="Save trigger" onSubmit={save} onCancel={leave}>
          <TriggerFields form={form} catalogue={catalogue} />
        </Form>
      </div>
      <Watched rule={useDebounced(form.draft)} />
      {saved && <OfferAction trigger={saved} onClose={leave} />}
    </div>
  );
}

/** What the rule matches, and how that has behaved lately. */
function Watched({ rule }: { rule: Rule }): VNode {
  const isComplete = rule.clusters.length > 0 && (!isNamed(rule.component) || rule.target.trim() !== '');
  const body = bodyOf({ ...rule, name: 'preview', condition: 'EQUAL', longValue: '0', bufferSeconds: '0' });
  const advice = useLoad(isComplete ? JSON.stringify(body) : undefined, () =>
    api.post<{ matches: string[]; warnings: string[] }>(`${TRIGGERS}/preview`, body),
  );
  const noun = COMPONENTS[rule.component].toLowerCase();
  const hasLevel = !isStatus(rule.condition) && rule.longValue !== '';

  return (
    <Section
      title="What it watches"
      description={isComplete ? 'The past 3 hours.' : `Choose a ${noun} to see its data.`}
    >
      {isComplete && (
        <Loaded from={advice}>
          {({ matches, warnings }) => (
            <>
              {[...new Set(warnings)].map((warning) => (
                <Notice key={warning} tone="warning">
                  {warning}
                </Notice>
              ))}
              {matches.length > 0 && (
                <>
                  <p class="wrapping">
                    <strong>{count(matches.length, `matching ${noun}`)}:</strong>{' '}
                    {matches.slice(0, MATCHES_SHOWN).join(', ')}
                    {matches.length > MATCHES_SHOWN && ', …'}
                  </p>
                  <Chart
                    expression={`HIGHEST(${expressionOf(rule, '-3h')},#${MAX_LINES}#,#max#)`}
                    thresholds={hasLevel ? [{ value: Number(rule.longValue), label: 'Threshold' }] : []}
                  />
                </>
              )}
            </>
          )}
        </Loaded>
      )}
    </Section>
  );
}
