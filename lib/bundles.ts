import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The folder that holds a function's prebuilt code, whether this module runs from source or from the package. */
export function bundleFolderOf(functionName: string): string {
  const packageRoot = dirname(createRequire(import.meta.url).resolve('weir/package.json'));
  const folder = join(packageRoot, 'dist', 'functions', functionName);
  if (!existsSync(folder)) throw new Error(`${folder} is missing. Run npm run build in ${packageRoot}.`);
  return folder;
}
