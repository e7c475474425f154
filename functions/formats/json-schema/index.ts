/** JSON Schema, drafts 04 to 2020-12. */

import { printJson, sortKeys } from '../exact-json.ts';
import { type Dependency, InvalidSchemaError, type ParsedSchema, type SchemaFormat } from '../format.ts';
import { type DescribedSchema, describeChanges } from './changes.ts';
import { findMismatches } from './compare/comparison.ts';
import { toFinding } from './compare/findings.ts';
import { loadModel } from './model/loader.ts';
import type { SchemaModel } from './model/nodes.ts';
import { quote } from './phrases.ts';
import { editTags, listTags } from './tags.ts';
import { objectAt, readSchemaText, type SchemaJson, stringAt } from './text.ts';

export { externalRefsOf } from './refs/external-refs.ts';

export interface JsonSchema extends ParsedSchema {
  readonly json: SchemaJson;
  /** Built on first use, which for a trusted schema is also the first time that its keywords are checked. */
  readonly model: () => SchemaModel;
}

export const jsonSchema: SchemaFormat<JsonSchema> = {
  parse({ text, references }, { validation, validateFields }) {
    const json = readSchemaText(text);
    const model = modelLoader(json, references);
    if (validation !== 'trusted') {
      model();
      if (validateFields) checkFieldNames(model());
    }
    const fieldNames = [...objectAt(json, 'properties').keys()];
    return { text: printJson(json), typeName: stringAt(json, 'title'), fieldNames, json, model };
  },

  normalize: ({ json }) => printJson(sortKeys(json)),

  render: ({ text }) => text,

  equivalenceKey: ({ text }) => text,

  findIncompatibilities(previous, next, { direction, policy, charge }) {
    const [writer, reader] = direction === 'backward' ? [previous, next] : [next, previous];
    const { mismatches, steps } = findMismatches(writer.model().root, reader.model().root, policy);
    charge?.(previous.model().loadingSteps + steps);
    return mismatches.map((mismatch) => toFinding(mismatch, direction));
  },

  describeChanges: (previous, next) => describeChanges(withRefTargets(previous), withRefTargets(next)),

  listTags: ({ json }) => listTags(json),

  editTags: ({ text }, edit) => editTags(text, edit),
};

/** A refusal is remembered too, since it may have used up a whole budget. */
function modelLoader(json: SchemaJson, references: readonly Dependency[]): () => SchemaModel {
  let model: SchemaModel | undefined;
  let refusal: InvalidSchemaError | undefined;
  return () => {
    if (refusal) throw refusal;
    try {
      return (model ??= loadModel(json, references));
    } catch (error) {
      if (error instanceof InvalidSchemaError) refusal = error;
      throw error;
    }
  };
}

function checkFieldNames({ root }: SchemaModel): void {
  const reserved =
    root.kind === 'object' ? [...root.properties.keys()].find((name) => name.startsWith('$$')) : undefined;
  if (reserved !== undefined) {
    throw new InvalidSchemaError(`The property ${quote(reserved)} may not start with $$ while validateFields is on`);
  }
}

/** An imported schema may be invalid. Its changes can still be listed, without following its references. */
function withRefTargets({ json, model }: JsonSchema): DescribedSchema {
  try {
    return { json, refTargets: model().refTargets };
  } catch (error) {
    if (!(error instanceof InvalidSchemaError)) throw error;
    return { json, refTargets: new Map() };
  }
}
