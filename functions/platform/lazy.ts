/** Puts off making a value until it is first needed, so that a cold start does not pay for it. */
export function lazy<Value extends object>(create: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= create());
}
