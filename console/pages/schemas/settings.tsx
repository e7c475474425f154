import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api, orAbsent } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useQueryParam } from '../../app/location.ts';
import { useCaller, useMay } from '../../app/session.ts';
import { Checkbox, ConfirmButton, Facts, Form, Loaded, Section, Select } from '../../components/index.ts';
import { Delete } from './delete.tsx';
import { DEFAULT_CONTEXT } from './names.ts';
import { useLevel, useMode } from './registry.ts';
import { SchemasPage, useContextOptions } from './schemas-page.tsx';
import type { TabProps } from './subject-page.tsx';

const LEVELS = new Map([
  ['BACKWARD', 'A new version can read what the last one wrote. Upgrade consumers first.'],
  ['BACKWARD_TRANSITIVE', 'A new version can read what any earlier one wrote. Upgrade consumers first.'],
  ['FORWARD', 'The last version can read what a new one writes. Upgrade producers first.'],
  ['FORWARD_TRANSITIVE', 'Every earlier version can read what a new one writes. Upgrade producers first.'],
  ['FULL', "A new version and the last can read each other's records. Upgrade in any order."],
  ['FULL_TRANSITIVE', "A new version and every earlier one can read each other's records. Upgrade in any order."],
  ['NONE', 'Any valid schema is accepted, even one that breaks consumers.'],
]);

const MODES = new Map([
  ['READWRITE', 'Schemas can be registered and deleted.'],
  ['READONLY', 'Nothing can be registered or deleted.'],
  ['READONLY_OVERRIDE', 'Nothing can be registered or deleted.'],
  ['IMPORT', 'Schemas are registered with given IDs and versions, and without compatibility checks.'],
]);

export function SettingsTab({ subject }: TabProps): VNode {
  const { name, isDeleted } = subject;
  const [isWriter, isAdmin] = [useMay('writer'), useMay('admin')];
  return (
    <div class="stack narrow">
      <Level scope={name} mayChange={isWriter} />
      <Mode scope={name} mayChange={isAdmin} />
      {(isDeleted ? isAdmin : isWriter) && (
        <Section
          title="Delete this subject"
          description={
            isDeleted ? 'It is soft-deleted. The next step cannot be undone.' : 'Soft-deletes every version.'
          }
          actions={<Delete subject={subject} permanent={isDeleted} />}
        />
      )}
    </div>
  );
}

export function Defaults(): VNode {
  const [context, setContext] = useQueryParam('context', DEFAULT_CONTEXT);
  const { role, subjectPrefix = '' } = useCaller();
  const scope = `:${context}:`;
  const mayChange = role === 'admin' && scope.startsWith(subjectPrefix);
  return (
    <SchemasPage>
      <div class="row">
        <Select label="Context" options={useContextOptions()} value={context} onChange={setContext} />
        <span class="muted">These apply to its subjects that have no setting of their own.</span>
      </div>
      <div class="stack narrow">
        <Level scope={scope} mayChange={mayChange} />
        <Mode scope={scope} mayChange={mayChange} />
      </div>
    </SchemasPage>
  );
}

interface ScopeProps {
  /** A subject, or a context such as `:.eu:`. */
  readonly scope: string;
  readonly mayChange: boolean;
}

function Level({ scope, mayChange }: ScopeProps): VNode {
  return (
    <Section title="Compatibility">
      <Loaded from={useLevel(scope)}>
        {({ compatibilityLevel: level }) =>
          mayChange ? (
            <LevelForm key={level} scope={scope} current={level} />
          ) : (
            <Facts of={[[level, LEVELS.get(level)]]} />
          )
        }
      </Loaded>
    </Section>
  );
}

function LevelForm({ scope, current }: { scope: string; current: string }): VNode {
  const [compatibility, setLevel] = useState(current);
  const route = path`/config/${scope}`;
  return (
    <Form
      submit="Save level"
      onSubmit={() => api.put(route, { compatibility })}
      done={`The level is now ${compatibility}.`}
      actions={<Inherit what="config" route={route} loses="level, and any alias, rules and metadata defaults," />}
    >
      <Select
        label="Compatibility level"
        options={[...LEVELS.keys()]}
        hint={LEVELS.get(compatibility)}
        value={compatibility}
        onChange={setLevel}
      />
    </Form>
  );
}

function Mode({ scope, mayChange }: ScopeProps): VNode {
  return (
    <Section title="Write mode">
      <Loaded from={useMode(scope)}>
        {({ mode }) =>
          mayChange ? (
            <ModeForm key={mode} scope={scope} current={mode} />
          ) : (
            <Facts of={[[mode, MODES.get(mode) ?? '']]} />
          )
        }
      </Loaded>
    </Section>
  );
}

function ModeForm({ scope, current }: { scope: string; current: string }): VNode {
  const [mode, setMode] = useState(current);
  const [keep, setKeep] = useState(true);
  const route = path`/mode/${scope}`;
  const entersImport = mode === 'IMPORT' && current !== 'IMPORT';
  return (
    <Form
      submit="Save mode"
      onSubmit={() => api.put(`${route}?force=${entersImport && keep}`, { mode })}
      done={`The mode is now ${mode}.`}
      actions={<Inherit what="mode" route={route} loses="mode" />}
    >
      <Select
        label="Mode"
        options={[...new Set([...MODES.keys(), current])]}
        hint={MODES.get(mode)}
        value={mode}
        onChange={setMode}
      />
      {entersImport && (
        <Checkbox
          label="Keep existing versions"
          hint="Otherwise there must be no live ones, and soft-deleted ones are deleted permanently."
          value={keep}
          onChange={setKeep}
        />
      )}
    </Form>
  );
}

function Inherit({ what, route, loses }: { what: string; route: string; loses: string }): VNode {
  return (
    <ConfirmButton
      title={`Use the default ${what}?`}
      explanation={`The ${loses} set here will be removed.`}
      confirm="Use the default"
      action={() => orAbsent(api.delete(route))}
      done={`The default ${what} applies.`}
    >
      Use the default {what}
    </ConfirmButton>
  );
}
