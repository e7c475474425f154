import { expression, type Key, succeeds, Table } from '../platform/dynamodb/index.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { STORED_FORMAT } from '../platform/stored-format.ts';
import { createWorker } from '../platform/worker.ts';

/** Speaks for all the tables. Without it they have format 1. */
const FORMAT_KEY: Key = { pk: 'format', sk: 'tables' };

/**
 * Marks the tables with this release's format, and fails if a later release has marked them. It runs at deployment,
 * before any function that serves Weir is changed, so older code never meets newer data and no request pays for it.
 */
export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const table = new Table(runtime, 'settings');
  const isNotNewer = expression`attribute_not_exists(#version) OR #version <= ${STORED_FORMAT}`;

  return createWorker(runtime, async () => {
    if (await succeeds(table.put({ ...FORMAT_KEY, version: STORED_FORMAT }, isNotNewer))) return;
    throw new Error(
      `The tables are from a newer Weir: this release reads format ${STORED_FORMAT}. Upgrade to use them.`,
    );
  });
}
