import { type Dialect, readProperties } from '../properties.ts';

const DIALECT: Dialect = { name: /^[a-z][\w.-]*$/i, dropsQuotes: true, takesLatin1: true };

export async function readConfigFile(file: string): Promise<Record<string, string>> {
  return Object.fromEntries(await readProperties(file, DIALECT));
}
