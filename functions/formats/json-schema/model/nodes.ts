/** A schema as the compatibility rules see it: a graph in which each node makes one kind of demand. */

import type { Json, JsonNumber, JsonObject } from '../../exact-json.ts';
import type { Operator } from '../keywords.ts';

/** What the outermost node of a schema object carries for the whole object. */
export interface Annotations {
  readonly hasDefault: boolean;
  /** Kafka Connect's bytes, which converters have written as several JSON types. */
  readonly isBytes: boolean;
  /** Titles, unknown keywords and the like. They only tell apart the members of a combination. */
  readonly keywords: JsonObject;
}

interface Annotated {
  readonly annotations?: Annotations;
}

export interface PlainNode extends Annotated {
  readonly kind: 'any' | 'false' | 'boolean' | 'null';
}

export interface RefNode extends Annotated {
  readonly kind: 'ref';
  readonly text: string;
  readonly target: Target;
}

/** Filled in after the `$ref` is made, since the target may contain that `$ref`. */
export interface Target {
  node: SchemaNode;
}

export interface ValuesNode extends Annotated {
  readonly kind: 'enum' | 'const';
  readonly values: readonly Json[];
  /** Whether numbers inside arrays and objects compare by value rather than by spelling. */
  readonly nestedNumbersByValue: boolean;
}

export interface NotNode extends Annotated {
  readonly kind: 'not';
  readonly inner: SchemaNode;
}

export interface ConditionalNode extends Annotated {
  readonly kind: 'conditional';
  readonly uncompared: JsonObject;
}

export interface ComboNode extends Annotated {
  readonly kind: 'combo';
  readonly operator: Operator;
  /** Written with its operator, made from an array in `type`, or made to join the parts of one schema object. */
  readonly origin: 'written' | 'type-list' | 'parts';
  readonly members: readonly SchemaNode[];
}

interface FamilyNode extends Annotated {
  /** By keyword: `maxLength`, `minimum` and so on. */
  readonly bounds: ReadonlyMap<string, JsonNumber>;
  /** Constraints that no rule compares, such as `format`. They only tell apart the members of a combination. */
  readonly uncompared: JsonObject;
}

export interface StringNode extends FamilyNode {
  readonly kind: 'string';
  readonly pattern: string | undefined;
}

export interface NumberNode extends FamilyNode {
  readonly kind: 'number';
  readonly isInteger: boolean;
  readonly multipleOf: JsonNumber | undefined;
}

/** What an object or array says about the entries that it does not name. */
export interface ContentModel {
  /** Absent when it is `true`. */
  readonly additional: SchemaNode | undefined;
  readonly additionalKeyword: 'additionalProperties' | 'additionalItems' | 'items';
  readonly unevaluated: SchemaNode | undefined;
}

export interface ObjectNode extends FamilyNode, ContentModel {
  readonly kind: 'object';
  readonly properties: ReadonlyMap<string, SchemaNode>;
  readonly patternProperties: ReadonlyMap<string, SchemaNode>;
  readonly required: ReadonlySet<string>;
  readonly dependentNames: ReadonlyMap<string, ReadonlySet<string>>;
  readonly dependentSchemas: ReadonlyMap<string, SchemaNode>;
}

export interface ArrayNode extends FamilyNode, ContentModel {
  readonly kind: 'array';
  /** The schema of every item, when the array is not a tuple. */
  readonly list: SchemaNode | undefined;
  readonly tuple: readonly SchemaNode[];
  readonly hasUniqueItems: boolean;
}

export type SchemaNode =
  | PlainNode
  | RefNode
  | ValuesNode
  | NotNode
  | ConditionalNode
  | ComboNode
  | StringNode
  | NumberNode
  | ObjectNode
  | ArrayNode;

export interface SchemaModel {
  readonly root: SchemaNode;
  /** For each object with a `$ref` that the root can reach, the JSON that it leads to. */
  readonly refTargets: ReadonlyMap<Json, Json>;
  readonly loadingSteps: number;
}

/** Confluent follows one reference at a time, so the result may be a reference too. */
export function followOneRef(node: SchemaNode): SchemaNode {
  return node.kind === 'ref' ? node.target.node : node;
}

export function areSameKind(first: SchemaNode, second: SchemaNode): boolean {
  return followOneRef(first).kind === followOneRef(second).kind;
}
