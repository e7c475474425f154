export { asToldTo, type Change, withoutDetails } from './change.ts';
export { ChangeFeed } from './change-feed.ts';
export * from './linking.ts';
export { readRefusalCount } from './refusal-count.ts';
