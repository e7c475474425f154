/** Equality of values and of nodes, as small integers, so that large schemas compare in linear time. */

import type { Budget } from '../../budget.ts';
import { type Json, JsonNumber, printJson, sortKeys } from '../../exact-json.ts';
import { valueSpelling } from '../decimal.ts';
import type { SchemaNode, ValuesNode } from '../model/nodes.ts';

export class Fingerprints {
  readonly #budget: Budget;
  readonly #ids = new Map<string, number>();
  readonly #nodes = new Map<SchemaNode, number>();
  readonly #values = { byValue: new Map<ValuesNode, ValueSet>(), bySpelling: new Map<ValuesNode, ValueSet>() };

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** Equal for nodes with the same keywords and annotations, in any order. A `$ref` counts as its text. */
  ofNode(node: SchemaNode): number {
    const known = this.#nodes.get(node);
    if (known !== undefined) return known;

    const children: [string, number][] = [];
    for (const [label, child] of childrenOf(node)) if (child) children.push([label, this.ofNode(child)]);
    const facts = node.kind === 'ref' ? [node.text] : [node.annotations?.keywords ?? null, ...factsOf(node)];
    const id = this.#intern(node.kind + printJson(sortKeys(facts)) + JSON.stringify(children));
    this.#nodes.set(node, id);
    return id;
  }

  ofValues(node: ValuesNode, nestedNumbersByValue: boolean): ValueSet {
    const cache = nestedNumbersByValue ? this.#values.byValue : this.#values.bySpelling;
    const print = (value: Json): string =>
      nestedNumbersByValue && !(value instanceof JsonNumber) ? printJson(value, valueSpelling) : printJson(value);
    const values =
      cache.get(node) ?? new Map(node.values.map((value) => [this.#intern(print(sortKeys(value))), value]));
    cache.set(node, values);
    return values;
  }

  #intern(text: string): number {
    const id = this.#ids.get(this.#budget.read(text)) ?? this.#ids.size;
    this.#ids.set(text, id);
    return id;
  }
}

/** Values by their fingerprints. */
type ValueSet = ReadonlyMap<number, Json>;

function factsOf(node: SchemaNode): Json[] {
  const shared = 'bounds' in node ? [new Map(node.bounds), node.uncompared] : [];
  switch (node.kind) {
    case 'enum':
    case 'const':
      return [...node.values];
    case 'conditional':
      return [node.uncompared];
    case 'combo':
      return [node.operator];
    case 'string':
      return [...shared, node.pattern ?? null];
    case 'number':
      return [...shared, node.isInteger, node.multipleOf ?? null];
    case 'array':
      return [...shared, node.hasUniqueItems];
    case 'object': {
      const dependencies = new Map([...node.dependentNames].map(([name, names]) => [name, [...names].sort()]));
      return [...shared, [...node.required].sort(), dependencies];
    }
    default:
      return [];
  }
}

type Child = readonly [label: string, node: SchemaNode | undefined];

function childrenOf(node: SchemaNode): Child[] {
  switch (node.kind) {
    case 'not':
      return [['not', node.inner]];
    case 'combo':
      return node.members.map((member) => ['member', member]);
    case 'array':
      return [
        ...slotsOf(node, ['list', 'additional', 'unevaluated']),
        ...node.tuple.map((item): Child => ['tuple', item]),
      ];
    case 'object':
      return [
        ...slotsOf(node, ['additional', 'unevaluated']),
        ...byName('property', node.properties),
        ...byName('pattern', node.patternProperties),
        ...byName('dependency', node.dependentSchemas),
      ];
    default:
      return [];
  }
}

function slotsOf<Slot extends string>(node: Record<NoInfer<Slot>, SchemaNode | undefined>, slots: Slot[]): Child[] {
  return slots.map((slot) => [slot, node[slot]]);
}

function byName(label: string, nodes: ReadonlyMap<string, SchemaNode>): Child[] {
  return [...nodes.keys()].sort().map((name) => [`${label} ${name}`, nodes.get(name)]);
}
