import { DAY_MS } from '../platform/time.ts';

export const MAX_NAME_LENGTH = 255;
export const MAX_TEXT_LENGTH = 10_000;
export const MAX_SUBJECT_LENGTH = 500;
/** Each takes two writes of the transaction that sends a message. */
export const MAX_RECIPIENTS = 40;
export const MAX_DESTINATION_LENGTH = 12_000;

export const MAX_TRIGGERS_PER_ALERT = 50;
export const MAX_NOTIFICATIONS_PER_ALERT = 50;
export const MAX_ANNOTATED_METRICS = 20;
/** Of one alert: a series counts once for each linked pair of trigger and notification that it fires. */
export const MAX_EPISODES = 2000;
export const MAX_BACKTEST_RUNS = 10_080;
export const MAX_BACKTEST_EVENTS = 1000;

export const MAX_KAFKA_TRIGGERS = 2000;
export const MAX_ACTIONS = 1000;
export const MAX_TRIGGERS_PER_ACTION = 500;
export const MAX_ACTIONS_PER_TRIGGER = 50;
export const MAX_CLUSTERS_PER_TRIGGER = 100;
export const MAX_BUFFER_MS = DAY_MS;
/** Of one trigger: firing at once, firing in one window, or waiting in its buffer. */
export const MAX_COMPONENTS = 5000;

/** Queue messages that each cause the next. Lambda takes about 16 for a loop, and drops the rest. */
export const MAX_WAKE_UP_CHAIN = 10;

export const MAX_SILENCES = 1000;
export const MAX_SILENCE_MS = 366 * DAY_MS;
export const MAX_PAGE = 1000;

/** Compressed. DynamoDB takes 400 KB, of which this leaves some for the keys. */
export const MAX_ITEM_BYTES = 350_000;

export const EVALUATIONS_KEPT_MS = 14 * DAY_MS;
export const RECORDS_KEPT_MS = 90 * DAY_MS;
/** How long after a series vanished its return is still reported. */
export const VANISHED_KEPT_MS = 7 * DAY_MS;
