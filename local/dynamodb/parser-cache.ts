/** Parsing is the largest cost of a conditional write, and callers send the same few expressions over and over. */
import type { ParseContext, Parser } from './dynalite-internals.d.ts';
import { isRecord } from './endpoint.ts';
import type { Item } from './item.ts';

const MAX_CACHED_EXPRESSIONS = 1000;
const PLACEHOLDER = /[#:]\w+/g;
/** For these the parser checks the values themselves. For all else it looks only at their types. */
const CHECKS_VALUES = /between|attribute_type/i;

/** Builds a fresh parse tree around a request's values. */
type Template = (values: Item) => unknown;

export function cacheParses(parser: Parser): void {
  const { parse } = parser;
  const templates = new Map<string, Template>();

  parser.parse = (expression, { context }) => {
    if (CHECKS_VALUES.test(expression)) return parse(expression, { context });

    const values = context.attrVals ?? {};
    const placeholders = expression.match(PLACEHOLDER) ?? [];
    const key = JSON.stringify([expression, ...placeholders.map((name) => meaningOf(name, context))]);
    const template = templates.get(key);
    if (template) {
      for (const name of placeholders) markUsed(name, context);
      return template(values) as object;
    }

    const tree = parse(expression, { context });
    if (typeof tree === 'string') return tree;
    if (templates.size >= MAX_CACHED_EXPRESSIONS) templates.clear();
    templates.set(key, templateOf(tree, new Map(Object.entries(values).map(([name, value]) => [value, name]))));
    return tree;
  };
}

function meaningOf(placeholder: string, { attrNames, attrVals }: ParseContext): unknown {
  return attrNames?.[placeholder] ?? Object.keys(attrVals?.[placeholder] ?? {});
}

function markUsed(placeholder: string, context: ParseContext): void {
  delete context.unusedAttrNames[placeholder];
  delete context.unusedAttrVals[placeholder];
}

function templateOf(node: unknown, placeholders: ReadonlyMap<unknown, string>): Template {
  const placeholder = placeholders.get(node);
  if (placeholder) return (values) => values[placeholder];

  if (Array.isArray(node)) {
    const members = node.map((member) => templateOf(member, placeholders));
    return (values) => members.map((member) => member(values));
  }
  if (!isRecord(node)) return () => node;

  const fields = Object.entries(node).map(([name, field]) => [name, templateOf(field, placeholders)] as const);
  return (values) => {
    const copy = Object.create(null) as Record<string, unknown>;
    for (const [name, field] of fields) copy[name] = field(values);
    return copy;
  };
}
