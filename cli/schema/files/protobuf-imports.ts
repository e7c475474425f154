import { dirname, isAbsolute, join, resolve } from 'node:path';
import { importsOf, isBuiltInImport } from '../../../functions/formats/protobuf/index.ts';
import { firstFile, type FoundImport, type ImportFinder, type SearchPath, shown } from './imports.ts';

/** An import's path is also its subject, as in Confluent's serializers. */
export function protobufImports({ home, includes }: SearchPath): ImportFinder {
  // A file usually sits below its import root, as acme/order.proto does when it imports acme/money.proto.
  const roots = [...includes, ...withAncestors(home), resolve()];

  return async (importer) => {
    const found: FoundImport[] = [];
    for (const name of importsOf(importer.text).filter((each) => !isBuiltInImport(each))) {
      const statement = `${shown(importer.path)} imports "${name}"`;
      if (isAbsolute(name) || name.split('/').includes('..')) {
        throw new Error(`${statement}, but an import must be a path below an --include folder, with no "..".`);
      }
      const path = await firstFile(roots.map((root) => join(root, name)));
      if (path === undefined) {
        const searched = [...includes, home].map(shown).join(', ');
        throw new Error(`${statement}, which is not in ${searched} or a folder above. Name its root with --include.`);
      }
      found.push({ name, subject: name, path });
    }
    return found;
  };
}

function withAncestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withAncestors(dirname(folder))];
}
