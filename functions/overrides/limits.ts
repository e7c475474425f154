export const MAX_BATCH_ENTRIES = 500;
/** Each is up to two writes in the batch's transaction. */
export const MAX_BATCH_PASSWORDS = 40;
export const MAX_NAME_LENGTH = 256;
export const MAX_VALUE_LENGTH = 64 * 1024;
/** Of one broker's or topic's overrides as they are stored, with passwords counted only by name. */
export const MAX_OVERRIDES_BYTES = 128 * 1024;
/** Of one batch, with its old and new values. On its way to the brokers it is stored twice, beside the overrides. */
export const MAX_CHANGE_BYTES = 132 * 1024;
/** Brokers and topics of one cluster that have overrides in Weir. */
export const MAX_ENTITIES = 2000;
/** Brokers or topics in one answer. */
export const MAX_LISTED_ENTITIES = 2000;
