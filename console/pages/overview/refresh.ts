/** The overview may stay open on a wall, so it keeps itself current without costing much. */
export const REFRESH = { refreshMs: 30_000 };
