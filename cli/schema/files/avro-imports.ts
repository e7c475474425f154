import { CONTENTS_KEY, PRIMITIVE_KINDS } from '../../../functions/formats/avro/model.ts';
import { qualify } from '../../../functions/formats/avro/names.ts';
import { type Json, readJson } from '../../../functions/formats/exact-json.ts';
import { type FoundImport, type ImportFinder, NearbyFiles, type SearchPath } from './imports.ts';

const DEFINING_KEYWORDS = new Set(['record', 'error', 'enum', 'fixed']);
const KEYWORDS = new Set<string>([...PRIMITIVE_KINDS, ...DEFINING_KEYWORDS, 'array', 'map']);

interface Names {
  /** Full names, outermost first. */
  readonly defined: Set<string>;
  /** For each use of a name, its full name and its spelling, which may mean a type with no namespace. */
  readonly used: Map<string, string>;
}

/** Avro has no import statement, so a file imports those that define the names it lacks. A type's name is its subject. */
export function avroImports(search: SearchPath): ImportFinder {
  const nearby = new NearbyFiles(search, '.avsc', (text) => [...namesIn(text).defined]);

  return async (importer) => {
    const { defined, used } = namesIn(importer.text);
    const found: FoundImport[] = [];
    for (const [full, spelling] of used) {
      if (defined.has(full) || defined.has(spelling)) continue;
      const [path, names] = await nearby.find(`the type ${full}`, importer, [
        ([outermost]) => outermost === full,
        (all) => all.includes(full),
        (all) => all.includes(spelling),
      ]);
      const [name = full] = names;
      found.push({ name, subject: name, path });
      for (const each of names) defined.add(each);
    }
    return found;
  };
}

/** Passes over whatever is malformed, which the parser then explains. */
function namesIn(text: string): Names {
  const names: Names = { defined: new Set(), used: new Map() };

  function visit(json: Json | undefined, namespace: string): void {
    if (typeof json === 'string' && !KEYWORDS.has(json)) names.used.set(qualify(json, namespace).full, json);
    if (Array.isArray(json)) for (const branch of json) visit(branch, namespace);
    if (!(json instanceof Map)) return;

    const [type, spelling, ownNamespace, fields] = ['type', 'name', 'namespace', 'fields'].map((key) => json.get(key));
    if (type === 'array' || type === 'map') return visit(json.get(CONTENTS_KEY[type]), namespace);
    if (typeof type !== 'string' || !DEFINING_KEYWORDS.has(type)) return visit(type, namespace);
    if (typeof spelling !== 'string') return;

    const name = qualify(spelling, typeof ownNamespace === 'string' ? ownNamespace : namespace);
    names.defined.add(name.full);
    for (const field of Array.isArray(fields) ? fields : []) {
      if (field instanceof Map) visit(field.get('type'), name.namespace);
    }
  }

  visit(readJson(text, { comments: true }), '');
  return names;
}
