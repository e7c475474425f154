import type { ComboNode, SchemaNode } from '../model/nodes.ts';
import { listOf, quote, shorten } from '../phrases.ts';

const MAX_DESCRIBED_LEVELS = 2;

/** A few words for what a node accepts: `integer`, `string or null`, `oneOf(object "Card", money.json)`. */
export function describeNode(node: SchemaNode, level = 0): string {
  switch (node.kind) {
    case 'any':
      return 'anything';
    case 'ref':
      return shorten(node.text);
    case 'number':
      return node.isInteger ? 'integer' : 'number';
    case 'enum':
      return `enum [${listOf(node.values, quote)}]`;
    case 'const':
      return `const ${listOf(node.values, quote)}`;
    case 'conditional':
      return 'if/then/else';
    case 'not':
      return level < MAX_DESCRIBED_LEVELS ? `not ${describeNode(node.inner, level + 1)}` : 'not';
    case 'combo':
      return level < MAX_DESCRIBED_LEVELS ? describeCombo(node, level) : node.operator;
    case 'object': {
      const title = node.annotations?.keywords.get('title');
      return title === undefined ? 'object' : `object ${quote(title)}`;
    }
    default:
      return node.kind;
  }
}

/** Members often share a type, so this adds their bounds: `string (maxLength 4)`. */
export function describeMember(member: SchemaNode, level = 0): string {
  const bounds = 'bounds' in member ? [...member.bounds].map(([keyword, bound]) => `${keyword} ${quote(bound)}`) : [];
  if (member.kind === 'string' && member.pattern !== undefined) bounds.push(`pattern ${quote(member.pattern)}`);
  return shorten(describeNode(member, level) + (bounds.length > 0 ? ` (${bounds.join(', ')})` : ''));
}

function describeCombo({ operator, origin, members }: ComboNode, level: number): string {
  const describe = (member: SchemaNode): string => describeMember(member, level + 1);
  if (origin === 'written' || members.length === 0) return `${operator}(${listOf(members, describe)})`;
  if (origin === 'type-list') return listOf(members, describe, ' or ');
  const typesFirst = members.toSorted((a, b) => Number(isType(b)) - Number(isType(a)));
  return listOf(typesFirst, describe, ' with ');
}

function isType(node: SchemaNode): boolean {
  return node.kind === 'combo' ? node.origin === 'type-list' : 'bounds' in node || node.kind === 'boolean';
}
