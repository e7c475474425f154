export const partsOf = (message: string): string[] => message.split('; ');

/** The part of a refusal that is about one field. The API starts each part with the field's name. */
export function problemWith(name: string, message: string): string | undefined {
  const part = partsOf(message).find((each) => each.startsWith(`${name} `));
  return part?.slice(name.length + 1).replace(/\.?$/, '.');
}
