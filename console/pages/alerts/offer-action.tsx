import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { withQuery } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { Button, Choices, Dialog, Form, LinkButton, Loaded, Notice } from '../../components/index.ts';
import { type Action, ACTIONS, type Trigger, TRIGGERS } from './model.ts';

interface Props {
  readonly trigger: Trigger;
  readonly onClose: () => void;
}

/** Follows the saving of a trigger, which tells nobody until it has an action. */
export function OfferAction({ trigger, onClose }: Props): VNode {
  return (
    <Dialog title="Trigger saved" onClose={onClose}>
      {trigger.warnings?.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <Loaded from={useGet<Action[]>(ACTIONS)}>
        {(actions) => <Offer trigger={trigger} actions={actions} onClose={onClose} />}
      </Loaded>
    </Dialog>
  );
}

function Offer({ trigger: { guid }, actions, onClose }: Props & { actions: readonly Action[] }): VNode {
  const [chosen, setChosen] = useState<readonly string[]>([]);
  const linked = actions.filter(({ triggerGuid }) => triggerGuid.includes(guid));
  const others = actions.filter((action) => !linked.includes(action));
  const ways = (
    <>
      <LinkButton
        kind={others.length === 0 ? 'primary' : undefined}
        href={withQuery('alerts/actions/new', { trigger: guid })}
      >
        Create an action
      </LinkButton>
      <Button onClick={onClose}>{linked.length > 0 ? 'Done' : 'Not now'}</Button>
    </>
  );

  async function link(): Promise<void> {
    const triggers = new Set((await api.get<Trigger[]>(TRIGGERS)).map((each) => each.guid));
    for (const each of chosen) {
      const action = await api.get<Action>(`${ACTIONS}/${each}`);
      const kept = action.triggerGuid.filter((other) => other !== guid && triggers.has(other));
      await api.put(`${ACTIONS}/${each}`, { ...action, triggerGuid: [...kept, guid] });
    }
    onClose();
  }

  return (
    <>
      <p>
        {linked.length > 0
          ? `When it fires, it runs ${linked.map(({ name }) => name).join(', ')}.`
          : 'Nobody hears of it until it has an action.'}
      </p>
      {others.length === 0 ? (
        <div class="row">{ways}</div>
      ) : (
        <Form
          submit="Add to actions"
          done="The trigger now runs them."
          disabled={chosen.length === 0}
          actions={ways}
          onSubmit={link}
        >
          <Choices
            legend="Existing actions"
            options={others.map((action) => [action.guid, action.name] as const)}
            value={chosen}
            onChange={setChosen}
          />
        </Form>
      )}
    </>
  );
}
