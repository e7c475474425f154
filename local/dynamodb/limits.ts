/** DynamoDB's own limits. */
const KB = 1024;
const MB = 1024 * KB;

export const MAX_ITEM_BYTES = 400 * KB;
export const MAX_PARTITION_KEY_BYTES = 2 * KB;
export const MAX_SORT_KEY_BYTES = KB;
export const MAX_NESTING = 32;
export const MAX_EXPRESSION_BYTES = 4 * KB;
export const MAX_PAGE_BYTES = MB;
export const MAX_BATCH_WRITES = 25;
export const MAX_BATCH_READS = 100;
export const MAX_BATCH_READ_BYTES = 16 * MB;
export const MAX_TRANSACTION_ITEMS = 100;
export const MAX_TRANSACTION_BYTES = 4 * MB;
export const MAX_TOKEN_LENGTH = 36;
export const TOKEN_LIFETIME_MS = 10 * 60_000;
