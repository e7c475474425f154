import type { Json } from '../../exact-json.ts';
import { subschemasOf } from '../keywords.ts';
import { isObject, readSchemaText, stringAt } from '../text.ts';
import type { Located } from './document.ts';
import { findEmbedded, rootDocument } from './resolver.ts';
import { splitFragment } from './uri.ts';

/** The other documents that a schema's `$ref`s name, as written but without fragments, each once. */
export function externalRefsOf(text: string): string[] {
  const document = rootDocument(readSchemaText(text));
  const refKeywords = document.draft === 'modern' ? ['$ref', '$dynamicRef'] : ['$ref'];
  const addresses = new Set<string>();
  const seen = new Set<Json>();
  const pending: Located[] = [document.root];

  for (let here = pending.pop(); here !== undefined; here = pending.pop()) {
    const { json, scope } = here;
    if (!isObject(json) || seen.has(json)) continue;
    seen.add(json);
    for (const child of subschemasOf(json).reverse()) pending.push(document.locate(child, scope));

    for (const ref of refKeywords.flatMap((keyword) => stringAt(json, keyword) ?? [])) {
      const [address, fragment] = splitFragment(ref);
      const resource = findEmbedded(address, scope);
      if (resource === undefined) addresses.add(address);
      // A pointer can lead to a schema under an unknown keyword, which the walk would not reach.
      const target = resource && document.findFragment(resource, fragment);
      if (target !== undefined) pending.push(target);
    }
  }
  return [...addresses];
}
