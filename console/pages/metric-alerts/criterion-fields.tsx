import type { VNode } from 'preact';
import { fromMinutes, toMinutes } from '../../components/durations.ts';
import type { Draft } from '../../components/form.tsx';
import { optionsOf, Select, TextField } from '../../components/index.ts';
import { type Criterion, isRange, TYPES } from './model.ts';

export interface CriterionDraft {
  readonly name: string;
  readonly type: Criterion['type'];
  readonly threshold: string;
  readonly secondaryThreshold: string;
  /** In minutes. */
  readonly inertia: string;
}

export function draftOf(trigger?: Criterion): CriterionDraft {
  return {
    name: trigger?.name ?? '',
    type: trigger?.type ?? 'GREATER_THAN',
    threshold: `${trigger?.threshold ?? ''}`,
    secondaryThreshold: trigger && isRange(trigger.type) ? `${trigger.secondaryThreshold}` : '',
    inertia: toMinutes(trigger?.inertia ?? 0),
  };
}

/** None while a threshold is missing. */
export function criteriaOf({ name, type, threshold, secondaryThreshold, inertia }: CriterionDraft): Criterion[] {
  if ((type !== 'NO_DATA' && threshold === '') || (isRange(type) && secondaryThreshold === '')) return [];
  const levels = { threshold: Number(threshold), secondaryThreshold: Number(secondaryThreshold) };
  return [{ name: name.trim() || 'Threshold', type, ...levels, inertia: fromMinutes(inertia) }];
}

export function CriterionFields({ form: { draft, bind } }: { form: Draft<CriterionDraft> }): VNode {
  return (
    <div class="fields">
      <Select label="Condition" options={optionsOf(TYPES)} {...bind('type')} />
      {draft.type !== 'NO_DATA' && <TextField label="Threshold" type="number" required {...bind('threshold')} />}
      {isRange(draft.type) && (
        <TextField label="Second threshold" type="number" required {...bind('secondaryThreshold')} />
      )}
      <TextField
        label="Inertia (minutes)"
        type="number"
        hint="How long the condition must hold."
        {...bind('inertia')}
      />
    </div>
  );
}
