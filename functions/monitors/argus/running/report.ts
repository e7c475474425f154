import { identityOf } from '../../../metrics/index.ts';
import { oneLine } from '../../../platform/templates.ts';
import { clip } from '../../../platform/text.ts';
import { MAX_EPISODES } from '../../limits.ts';
import { showTime } from '../../messages/wording.ts';
import type { Context } from '../announcement.ts';
import type { Notification, Trigger } from '../model.ts';
import type { Evaluation, Outcome } from './evaluation.ts';

/** History is written every minute and billed by the kilobyte, so it is brief where there is no news. */
const QUIET_LINES = 10;
const LONGEST_REPORT = 8000;

export type AlertOutcome = Outcome<Trigger, Notification>;

/** What is gathered while an evaluation's messages are made. */
export interface Remarks {
  readonly notes: string[];
  readonly sent: string[];
}

/** The history entry of one evaluation. What matters most comes first, since the end may be cut. */
export function reportOf(
  evaluation: Evaluation<Trigger, Notification>,
  { notes, sent }: Remarks,
  { evaluated, pages }: Context,
): string {
  const { findings, outcomes, hasData, overflow } = evaluation;
  const firing = findings.flatMap(({ trigger, series, finding }) =>
    typeof finding === 'object'
      ? [`Trigger ${trigger.name} fired for ${identityOf(series)}: ${finding.value} at ${showTime(finding.time)}.`]
      : [],
  );
  const quiet = findings.filter(({ finding, series }) => finding === 'healthy' && series.scope !== 'unknown');
  const chart = sent.length > 0 ? pages.chart(evaluated) : undefined;
  const lines = [
    ...(hasData ? [] : ['The expression gave no data.']),
    ...(overflow > 0 ? [`${overflow} firings were not sent: an alert follows at most ${MAX_EPISODES} at once.`] : []),
    ...new Set(notes),
    ...(sent.length > 0 ? [`Expression: ${evaluated}`] : []),
    ...firing,
    ...outcomes.flatMap(linesOf),
    ...new Set(sent),
    ...(chart === undefined ? [] : [`Chart: ${chart}`]),
    ...quiet
      .slice(0, QUIET_LINES)
      .map(({ trigger, series }) => `Trigger ${trigger.name} did not fire for ${identityOf(series)}.`),
    ...(quiet.length > QUIET_LINES ? [`Nor did ${quiet.length - QUIET_LINES} more.`] : []),
  ];
  return clip(
    lines.map(oneLine).join('\n') || 'No trigger is linked to a notification, or none fired.',
    LONGEST_REPORT,
  );
}

function linesOf({ notification, series, event, withheld, after }: AlertOutcome): string[] {
  const subject = `Notification ${notification.name} for ${identityOf(series)}`;
  if (withheld === 'silence') return [`${subject} is silenced.`];
  if (withheld && after) return [`${subject} is in cooldown until ${showTime(after.cooldownUntil)}.`];
  return event ? [`${subject}: ${{ fired: 'triggered', recovered: 'cleared', vanished: 'vanished' }[event]}.`] : [];
}
