import * as z from 'zod/mini';
import { statusRefusal } from '../../metrics/openapi.ts';
import { type Family, noted, type Operations } from '../../platform/openapi.ts';
import {
  alert,
  alertMeta,
  auditRecord,
  backtest,
  evaluation,
  notification,
  preview,
  trigger,
} from './metric-shapes.ts';

function pageOperations(segment: string, kind: string, which: string): Operations {
  const path = `/alerts/meta/${segment}`;
  return {
    [`GET ${path}`]: { id: `page${kind}Alerts`, summary: `List a page of ${which}`, answer: z.array(alertMeta) },
    [`GET ${path}/count`]: {
      id: `count${kind}Alerts`,
      summary: `Count ${which}`,
      answer: z.object({ value: z.int() }),
    },
  };
}

function partOperations(kind: 'Trigger' | 'Notification', part: z.ZodMiniType): Operations {
  const noun = kind.toLowerCase();
  const all = `/alerts/{id}/${noun}s`;
  const one = `${all}/{${noun}Id}`;
  return {
    [`GET ${all}`]: { id: `listAlert${kind}s`, summary: `List an alert's ${noun}s`, answer: z.array(part) },
    [`POST ${all}`]: { id: `addAlert${kind}`, summary: `Add a ${noun}, and list them all`, answer: z.array(part) },
    [`DELETE ${all}`]: { id: `deleteAlert${kind}s`, summary: `Delete all of an alert's ${noun}s`, answer: 'empty' },
    [`GET ${one}`]: { id: `getAlert${kind}`, summary: `Show a ${noun}`, answer: part },
    [`PUT ${one}`]: { id: `updateAlert${kind}`, summary: `Change a ${noun}`, answer: part },
    [`DELETE ${one}`]: { id: `deleteAlert${kind}`, summary: `Delete a ${noun}`, answer: 'empty' },
  };
}

const LINKS = '/alerts/{id}/notifications/{notificationId}/triggers';
const LINK = `${LINKS}/{triggerId}`;
const UNSAVED = 'Nothing is stored or sent.';

export const METRIC_ALERTS: Family = {
  tag: 'Metric alerts',
  description:
    "Alerts on series, by Argus's routes. Only its owner and operators change an alert, or see one that is not shared.",
  refusal: statusRefusal,
  parameters: {
    id: noted(z.int(), "The alert's ID."),
    triggerId: noted(z.int(), "The trigger's ID."),
    notificationId: noted(z.int(), "The notification's ID."),
    alertname: 'Lists only the alerts of this name.',
    ownername: "Whose alerts to list. By default the caller's.",
    shared: '`false` leaves out the shared alerts of others.',
    limit: 'How many to list.',
    searchtext: "Lists only the alerts whose name or owner's name contains it.",
    pagesize: 'How many a page has.',
    pagenumber: 'Which page, from 1.',
    sortfield: 'What to sort by.',
    sortorder: 'Which way to sort.',
    status: 'Lists only the evaluations that ended so.',
  },
  operations: {
    'POST /alerts': { id: 'createAlert', summary: 'Make an alert', answer: alert },
    'GET /alerts/{id}': { id: 'getAlert', summary: 'Show an alert', answer: alert },
    'PUT /alerts/{id}': { id: 'updateAlert', summary: 'Change an alert', answer: alert },
    'DELETE /alerts/{id}': { id: 'deleteAlert', summary: 'Delete an alert', answer: 'empty' },
    'GET /alerts/{id}/clone': {
      id: 'cloneAlert',
      summary: 'Copy an alert for the caller',
      parameters: { alertname: "The copy's name." },
      answer: alert,
    },

    'GET /alerts': { id: 'listAlerts', summary: 'List own and shared alerts', answer: z.array(alert) },
    'GET /alerts/meta': {
      id: 'listAlertSummaries',
      summary: 'List own and shared alerts, in brief',
      answer: z.array(alertMeta),
    },
    'GET /alerts/shared': { id: 'listSharedAlerts', summary: 'List shared alerts', answer: z.array(alert) },
    'GET /alerts/shared/meta': {
      id: 'listSharedAlertSummaries',
      summary: 'List shared alerts, in brief',
      answer: z.array(alertMeta),
    },
    ...pageOperations('user', 'Own', "an owner's alerts"),
    ...pageOperations('shared', 'Shared', 'the shared alerts'),
    ...pageOperations('privileged', 'Private', 'all unshared alerts, of which only operators see any'),

    ...partOperations('Trigger', trigger),
    ...partOperations('Notification', notification),
    [`GET ${LINKS}`]: { id: 'listLinkedTriggers', summary: "List a notification's triggers", answer: z.array(trigger) },
    [`DELETE ${LINKS}`]: { id: 'unlinkTriggers', summary: "Unlink all of a notification's triggers", answer: 'empty' },
    [`GET ${LINK}`]: { id: 'getLinkedTrigger', summary: 'Show a linked trigger', answer: trigger },
    [`POST ${LINK}`]: { id: 'linkTrigger', summary: 'Link a trigger to a notification', answer: trigger },
    [`DELETE ${LINK}`]: { id: 'unlinkTrigger', summary: 'Unlink a trigger', answer: 'empty' },

    'POST /alerts/backtest': {
      id: 'backtestAlert',
      summary: 'Run an alert over past points',
      description: UNSAVED,
      answer: backtest,
    },
    'POST /alerts/preview': {
      id: 'previewAlertTexts',
      summary: "Render an alert's templates",
      description: UNSAVED,
      answer: preview,
    },
    'GET /history/job/{id}': {
      id: 'listEvaluations',
      summary: "List an alert's evaluations, newest first",
      answer: z.array(evaluation),
    },
    'GET /audit/entity/{id}': {
      id: 'listAuditRecords',
      summary: "List an alert's edits and notifications, newest first",
      answer: z.array(auditRecord),
    },
  },
};
