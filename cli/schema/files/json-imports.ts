import { dirname, relative, resolve, sep } from 'node:path';
import { unescape } from 'node:querystring';
import { externalRefsOf } from '../../../functions/formats/json-schema/index.ts';
import { rootDocument } from '../../../functions/formats/json-schema/refs/resolver.ts';
import { resolveUri } from '../../../functions/formats/json-schema/refs/uri.ts';
import { readSchemaText, stringAt } from '../../../functions/formats/json-schema/text.ts';
import { firstFile, type FoundImport, type ImportFinder, NearbyFiles, type SearchPath, shown } from './imports.ts';

const ABSOLUTE_URI = /^([a-z][a-z\d+.-]*:|\/)/i;

/** A `$ref` names a file by its path or, when it is a URL, by its `$id`. Nothing is fetched. */
export function jsonImports(search: SearchPath): ImportFinder {
  const nearby = new NearbyFiles(search, '.json', idOf);

  return async (importer) => {
    if (stringAt(readSchemaText(importer.text), 'type') === 'record') {
      throw new Error(`${shown(importer.path)} looks like Avro, not JSON Schema. Give --type avro.`);
    }
    const found: FoundImport[] = [];
    for (const name of externalRefsOf(importer.text)) {
      const folders = ABSOLUTE_URI.test(name) ? [] : [dirname(importer.path), ...search.includes];
      const path = await firstFile(folders.map((folder) => resolve(folder, unescape(name))));
      if (path !== undefined) {
        found.push({ name, subject: subjectOf(path, search), path });
        continue;
      }
      const id = resolveUri(idOf(importer.text), name);
      const [identified] = await nearby.find(`the $ref "${name}"`, importer, [(each) => each === id]);
      found.push({ name, subject: ABSOLUTE_URI.test(name) ? name : subjectOf(identified, search), path: identified });
    }
    return found;
  };
}

interface Linked {
  readonly text: string;
  readonly imports: readonly { readonly name: string }[];
}

/**
 * A registry keeps one table of names for a schema and all below it. When common/customer.json refers to address.json,
 * its importer must therefore list that file too, as common/address.json.
 */
export function rebasedImports<File extends Linked>(
  text: string,
  imports: readonly { readonly name: string; readonly file: File }[],
): File['imports'][number][] {
  const ownId = idOf(text);
  return imports.flatMap(({ name, file }) => {
    const id = idOf(file.text);
    const base = id === undefined ? name : resolveUri(name, id);
    return file.imports.flatMap((below) => {
      const rebased = resolveUri(base, below.name);
      return resolveUri(ownId, rebased) === resolveUri(ownId, below.name) ? [] : [{ ...below, name: rebased }];
    });
  });
}

function idOf(text: string): string | undefined {
  return rootDocument(readSchemaText(text)).root.scope.base;
}

/** The path below its include or home, so that ./money.json and ../money.json, if one file, are one subject. */
function subjectOf(path: string, { includes, home }: SearchPath): string {
  const root = includes.find((folder) => path.startsWith(`${folder}${sep}`)) ?? home;
  const steps = relative(root, path).split(sep);
  return steps.filter((step) => step !== '..').join('/');
}
