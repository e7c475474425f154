const KIB = 1024;
const MIB = 1024 * KIB;

/** A schema as sent, before comments and white space are dropped. */
export const MAX_SOURCE_BYTES = 4 * MIB;
/** A schema as stored. */
export const MAX_SCHEMA_BYTES = MIB;
/** By how much references, metadata and rules may take a schema beyond that. */
export const MAX_EXTRA_BYTES = 64 * KIB;
export const MAX_CONFIG_BYTES = 64 * KIB;
/** Rules or references in one list of a request: more than could be stored. */
export const MAX_LIST_ITEMS = 20_000;

/** More than a path can carry, so only the target of an alias can exceed it. */
export const MAX_SUBJECT_LENGTH = 8192;
export const MAX_VERSIONS_PER_SUBJECT = 25_000;
export const MAX_SUBJECTS_PURGED = 2000;

export const MAX_REFERENCE_DEPTH = 100;
/** Direct and indirect. */
export const MAX_REFERENCES = 1000;
export const MAX_REFERENCED_BYTES = 16 * MIB;

/** How much stored schema text one request may search through or compare with. */
export const MAX_EXAMINED_BYTES = 64 * MIB;
/** All that one request spends on references and comparisons. Each format has a limit of its own on any one of them. */
export const MAX_REQUEST_STEPS = 20_000_000;

/** IDs and versions are Java's `int` on the wire. */
export const MAX_INT = 2 ** 31 - 1;
/** A context's subjects share one counter of IDs. A key that covers only some of them cannot push it past this. */
export const MAX_ID_IMPORTED_BY_PREFIX = 2_000_000_000;
