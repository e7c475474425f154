/** Inheriting from this does what having no prototype would, and keeps V8's fast access to properties. */
const NOTHING = Object.create(null) as object;

/** An empty record in which `__proto__` and `constructor` are ordinary names. */
export function bareRecord<Value>(): Record<string, Value> {
  return Object.create(NOTHING) as Record<string, Value>;
}
