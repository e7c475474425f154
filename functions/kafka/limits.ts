export const MAX_CLUSTERS = 100;
export const MAX_BOOTSTRAP_SERVERS = 20;
export const MAX_STATIC_CONFIGS = 1000;
/** Each is a write in the transaction that saves a cluster, and so is each that the save removes. */
export const MAX_STATIC_PASSWORDS = 40;
/** Of a cluster without its secrets, as JSON. */
export const MAX_CLUSTER_BYTES = 200 * 1024;
/** Of the secrets that one save gives, in UTF-8. With the cluster, they must fit in a transaction's 4 MB. */
export const MAX_CLUSTER_SECRET_BYTES = 3 * 1024 * 1024;
export const MAX_VALUE_LENGTH = 64 * 1024;
export const MAX_EXPORTER_ENDPOINTS = 200;
export const MAX_CLOUDWATCH_TOPICS = 100;

/** From the DNS lookup to the end of authentication, and then for each request. */
export const BROKER_TIMEOUT_MS = 5000;
/** For work that an HTTP request waits for. */
export const CALL_DEADLINE_MS = 20_000;
/** For one cluster's sources, which leaves time to store the points within the minute. */
export const COLLECTION_DEADLINE_MS = 40_000;
export const SCRAPE_TIMEOUT_MS = 12_000;

export const MAX_BYTES_PER_CONNECTION = 128 * 1024 * 1024;
export const MAX_SCRAPE_BYTES = 64 * 1024 * 1024;
export const MAX_GROUPS = 10_000;
/** Committed offsets whose age is looked up in one collection. */
export const MAX_AGE_SEARCHES = 5000;
