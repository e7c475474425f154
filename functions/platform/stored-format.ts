/**
 * The version of what the tables hold. A release raises it when an earlier one could no longer read or write them
 * safely, and must still open every earlier format.
 */
export const STORED_FORMAT = 1;
