/** `check` and `register`. */

import { RegistryError } from '../client.ts';
import type { Target } from './judge.ts';
import { describeFindings, type Outcome } from './outcome.ts';
import { plan, requestFor, type Step } from './plan.ts';
import type { Registry } from './registry.ts';

type Result = Omit<Step, 'status'> & { readonly status: Step['status'] | 'registered' };

export async function check(registry: Registry, target: Target): Promise<Outcome> {
  return report(await plan(registry, target));
}

/** Checks everything first, so that an incompatible file leaves none of its imports behind. */
export async function register(registry: Registry, target: Target): Promise<Outcome> {
  const steps = await plan(registry, target);
  if (steps.some(isIncompatible)) return report(steps, 'Nothing was registered.');

  const done = new Map<string, Result>();
  for (const step of steps) {
    const result = step.status === 'unchanged' ? step : await registerStep(registry, step, done);
    done.set(step.subject, result);
    if (isIncompatible(result)) {
      const rest = steps.slice(done.size);
      return report([...done.values(), ...rest], 'The registry refused what had passed the check.');
    }
  }
  return report([...done.values()]);
}

async function registerStep(registry: Registry, step: Step, done: ReadonlyMap<string, Result>): Promise<Result> {
  try {
    const registered = await registry.register(step.subject, requestFor(step, done));
    return { ...step, ...registered, status: 'registered', checkedBy: 'registry' };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    if (error instanceof RegistryError && error.status === 409) {
      return {
        ...step,
        status: 'incompatible',
        checkedBy: 'registry',
        findings: [{ path: '/', change: error.reason }],
      };
    }
    const written = [...done.values()].filter(({ status }) => status === 'registered').map(({ subject }) => subject);
    if (written.length > 0) error.message += ` Already registered: ${written.join(', ')}. It is safe to run again.`;
    throw error;
  }
}

function isIncompatible({ status }: Result): boolean {
  return status === 'incompatible';
}

function report(results: readonly Result[], closing?: string): Outcome {
  const incompatible = results.some(isIncompatible);
  const entries = results.map(({ file, subject, status, version, id, checkedBy, level, against, findings }) => ({
    file: file.path,
    subject,
    status,
    ...(id !== undefined && { version, id }),
    checkedBy,
    level,
    against,
    findings,
  }));
  return {
    lines: [...results.flatMap(describe), ...(closing === undefined ? [] : [closing])],
    json: { compatible: !incompatible, ...entries.at(-1), imports: entries.slice(0, -1) },
    incompatible,
  };
}

function describe({ file, subject, status, version, id, checkedBy, level, against, findings }: Result): string[] {
  const note = checkedBy === 'local' ? ' (checked locally, since an import is not registered as it stands)' : '';
  const rival = against === undefined ? subject : `version ${against} of ${subject}`;
  const summary = {
    unchanged: `already registered as version ${version} of ${subject}, ID ${id}`,
    registered: `registered as version ${version} of ${subject}, ID ${id}`,
    compatible: `compatible, and would be version ${version} of ${subject}`,
    incompatible: `incompatible with ${rival}${level === undefined ? '' : ` under ${level}`}`,
  }[status];
  return [`${file.path}: ${summary}${note}`, ...describeFindings(findings)];
}
