import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { describeDuration, HOUR_MS } from '../../components/durations.ts';
import { Button, Dialog, Form, Select, TextField, useDraft } from '../../components/index.ts';

export const SILENCES = '/weir/v1/silences';
const DURATIONS = [0.5, 1, 4, 8, 24, 7 * 24].map((hours) => hours * HOUR_MS);

/** With neither field, every alert and trigger. */
export interface Source {
  readonly alertId?: number;
  readonly triggerGuid?: string;
}

interface Props {
  readonly name: string;
  readonly source: Source;
  readonly small?: boolean;
  readonly children?: string;
}

export function SilenceButton({ small, children, ...props }: Props): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button small={small} label={children ?? `Silence ${props.name}`} onClick={() => setOpen(true)}>
        {children ?? 'Silence'}
      </Button>
      {isOpen && <SilenceDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

function SilenceDialog({ name, source, onClose }: Props & { onClose: () => void }): VNode {
  const { draft, bind } = useDraft({ durationMs: `${HOUR_MS}`, startsAt: '', tags: '', comment: '' });

  async function save(): Promise<void> {
    await api.post(SILENCES, {
      ...source,
      durationMs: Number(draft.durationMs),
      startsAt: draft.startsAt ? new Date(draft.startsAt).getTime() : undefined,
      tags: parseTags(draft.tags),
      comment: draft.comment || undefined,
    });
    onClose();
  }

  return (
    <Dialog title={`Silence ${name}`} onClose={onClose}>
      <Form submit="Silence" done="Silenced." onSubmit={save} onCancel={onClose}>
        <p>Firings are withheld. Whoever already heard of a problem still hears of its end.</p>
        <div class="fields">
          <Select
            label="For"
            options={DURATIONS.map((ms) => [`${ms}`, describeDuration(ms)] as const)}
            {...bind('durationMs')}
          />
          <TextField label="From" type="datetime-local" hint="Leave it empty to start now." {...bind('startsAt')} />
        </div>
        <TextField label="Only series with the tags" mono placeholder="cluster=prod, topic=orders" {...bind('tags')} />
        <TextField label="Comment" {...bind('comment')} />
      </Form>
    </Dialog>
  );
}

function parseTags(text: string): Record<string, string> {
  const pairs = text.split(',').filter((pair) => pair.trim() !== '');
  return Object.fromEntries(
    pairs.map((pair) => {
      const at = pair.indexOf('=');
      if (at < 0) throw new Error('tags must each be written as name=value.');
      return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    }),
  );
}
