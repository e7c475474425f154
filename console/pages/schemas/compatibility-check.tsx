import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useDebounced, useLoad } from '../../api/use-load.ts';
import { Badge, Loaded, Section } from '../../components/index.ts';
import { readVerdict } from './verdict.ts';

const MAX_FINDINGS_SHOWN = 50;

interface Outcome {
  readonly level: string;
  readonly isCompatible: boolean;
  readonly messages: readonly string[];
}

async function check(subject: string, body: object): Promise<Outcome> {
  const [{ is_compatible: isCompatible, messages }, { compatibilityLevel: level }] = await Promise.all([
    api.post<{ is_compatible: boolean; messages: string[] }>(
      path`/compatibility/subjects/${subject}/versions?verbose=true`,
      body,
    ),
    api.get<{ compatibilityLevel: string }>(path`/config/${subject}?defaultToGlobal=true`),
  ]);
  return { level, isCompatible, messages };
}

/** Asks the registry for its verdict whenever the typing pauses. */
export function CompatibilityCheck({ subject, body }: { subject: string; body: { schema: string } }): VNode {
  const isReady = subject !== '' && body.schema.trim() !== '';
  const asked = JSON.stringify([subject, body]);
  const isSettled = useDebounced(asked) === asked;
  const outcome = useLoad(isReady && isSettled ? asked : undefined, () => check(subject, body));
  // A verdict on earlier text is never shown, as it could pass for one on this.
  const current = isSettled ? outcome : { reload: outcome.reload };

  return (
    <Section title="Compatibility">
      <div class="stack" aria-live="polite">
        {isReady ? (
          <Loaded from={current}>{(loaded) => <Verdict {...loaded} />}</Loaded>
        ) : (
          <p class="muted">Give a subject and a schema, and they are checked as you type.</p>
        )}
      </div>
    </Section>
  );
}

function Verdict({ level, isCompatible, messages }: Outcome): VNode {
  if (isCompatible) {
    return (
      <p>
        <Badge tone="good">Compatible</Badge> under {level}
      </p>
    );
  }
  const { findings, against } = readVerdict(messages);
  return (
    <>
      <p>
        <Badge tone="bad">{against ? 'Incompatible' : 'Not valid'}</Badge>
        {against && ` with version ${against} under ${level}`}
      </p>
      <ul class="list">
        {findings.slice(0, MAX_FINDINGS_SHOWN).map(({ description, fix, path: where, errorType }, i) => (
          <li key={i}>
            <span>{description}</span>
            {fix && <strong>Fix: {fix}</strong>}
            {where && (
              <code class="muted">
                {where} {errorType}
              </code>
            )}
          </li>
        ))}
        {findings.length > MAX_FINDINGS_SHOWN && <li>And {findings.length - MAX_FINDINGS_SHOWN} more.</li>}
      </ul>
    </>
  );
}
