/** Every parser of users' text, with all that Weir then does with the result. Only its own refusal is caught. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readProperties } from '../../cli/properties.ts';
import { findSettingProblem, SETTING_NAMES } from '../../functions/configs/catalogue.ts';
import { KeywordError, parseKeywords } from '../../functions/digests/leads/keywords.ts';
import { WordIndex } from '../../functions/digests/leads/word-index.ts';
import { InvalidSchemaError, loadFormat, type SchemaType } from '../../functions/formats/index.ts';
import { externalRefsOf } from '../../functions/formats/json-schema/index.ts';
import { readSamples } from '../../functions/kafka/collect/exposition.ts';
import { ExpressionError } from '../../functions/metrics/errors.ts';
import * as expressions from '../../functions/metrics/expression/parse.ts';
import { rangeOf, toAbsolute } from '../../functions/metrics/expression/times.ts';
import { nextRuns, parseSchedule, ScheduleError } from '../../functions/monitors/cron/index.ts';
import { parseTemplate, renderTemplate, TemplateError } from '../../functions/monitors/freemarker/index.ts';
import { DEFINITIONS } from '../../functions/overrides/catalogue/names.ts';
import { findValueProblem, isSameValue } from '../../functions/overrides/catalogue/values.ts';

const NOW = Date.parse('2027-01-15T10:17:30Z');

/** Says whether the text was taken. A schema is also compared with `other`, if that is one. */
type Parser = (text: string, other?: string) => boolean | Promise<boolean>;

/** The result, or nothing after a refusal. */
function attempt<Result>(refusal: abstract new (...args: never[]) => Error, work: () => Result) {
  try {
    return { result: work() };
  } catch (error) {
    if (!(error instanceof refusal)) throw error;
    return undefined;
  }
}

function schemaParser(type: SchemaType): Parser {
  return async (text, other) => {
    const format = await loadFormat(type);
    const parse = (source: string, validation: 'strict' | 'trusted') =>
      format.parse({ text: source, references: [] }, { validation });
    const tried = <Result>(work: () => Result) => attempt(InvalidSchemaError, work)?.result;

    // An import takes schemas that a registration would not, and each operation must cope with those too.
    const valid = tried(() => parse(text, 'strict'));
    const schema = valid ?? tried(() => parse(text, 'trusted'));
    if (!schema) return false;

    assert.ok(parse(schema.text, 'trusted').text === schema.text, 'The stored text changes when it is read again');
    const normalized = tried(() => format.normalize(schema));
    if (normalized !== undefined) parse(normalized, 'trusted');
    tried(() => format.equivalenceKey(schema));
    for (const name of ['resolved', 'serialized', 'ignore_extensions']) tried(() => format.render(schema, name));
    tried(() => format.editTags(schema, { add: format.listTags(schema), remove: [] }));
    if (type === 'JSON') tried(() => externalRefsOf(text));

    const next = (other !== undefined && tried(() => parse(other, 'trusted'))) || schema;
    tried(() => format.describeChanges(schema, next));
    for (const direction of ['backward', 'forward'] as const) {
      tried(() => format.findIncompatibilities(schema, next, { direction, policy: 'STRICT' }));
    }
    return valid !== undefined;
  };
}

function template(text: string) {
  const model = { scope: 'shop', triggerValue: 2.5, tag: { host: 'a' }, triggerTimestamp: 'Mar 6, 2026 9:05:07 PM' };
  return attempt(TemplateError, () => renderTemplate(parseTemplate(text), model, { now: NOW })) !== undefined;
}

function expression(text: string) {
  try {
    const parsed = expressions.parseExpression(text);
    assert.ok(Object.values(rangeOf(parsed, NOW)).every(Number.isSafeInteger), 'The range is not two times');
    return toAbsolute(parsed, NOW) !== '';
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    assert.ok(error.position >= 1 && error.position <= text.length + 1, 'The position is outside the text');
    return false;
  }
}

function annotation(text: string) {
  const readings = [expressions.parseAnnotationQuery, expressions.parseAnnotationTarget];
  return readings.filter((read) => attempt(ExpressionError, () => read(text))).length > 0;
}

function schedule(text: string) {
  const runs = attempt(ScheduleError, () => nextRuns(parseSchedule(text, 'Australia/Lord_Howe'), NOW, 3))?.result;
  const ascends = runs?.every((run, index) => run > (runs[index - 1] ?? NOW) && run % 60_000 === 0);
  assert.notEqual(ascends, false, 'The runs are not later whole minutes');
  return runs !== undefined;
}

function keywords(text: string) {
  const index = new WordIndex();
  index.add(['a '.repeat(200), text]);
  return attempt(KeywordError, () => index.find(parseKeywords(text))) !== undefined;
}

function exposition(text: string) {
  const values = readSamples(text).map(({ value }) => value);
  assert.ok(values.every(Number.isFinite), 'A sample is not finite');
  return values.length > 0;
}

/** Taken, if it suits a setting that is a number. */
function configValue(text: string) {
  for (const name of SETTING_NAMES) findSettingProblem(name, text);
  const suited = [...DEFINITIONS.topic.values()].filter((definition) => {
    assert.ok(isSameValue(definition, text, ` ${text} `), 'Space around a value changes it');
    return findValueProblem(definition, text) === undefined;
  });
  return suited.some(({ type }) => type === 'DOUBLE' || type === 'LONG');
}

async function properties(text: string) {
  const folder = mkdtempSync(join(tmpdir(), 'weir-test-'));
  const file = join(folder, 'fuzzed.properties');
  try {
    writeFileSync(file, text);
    return (await readProperties(file, { name: /^[\w.-]+$/, dropsQuotes: true, takesLatin1: true })).size > 0;
  } catch (error) {
    // The command line refuses with a plain Error that names the file.
    if (!(error instanceof Error && error.constructor === Error && error.message.includes(file))) throw error;
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const PARSERS = {
  avro: schemaParser('AVRO'),
  jsonSchema: schemaParser('JSON'),
  protobuf: schemaParser('PROTOBUF'),
  template,
  expression,
  annotation,
  schedule,
  keywords,
  exposition,
  configValue,
  properties,
} satisfies Record<string, Parser>;

export type ParserName = keyof typeof PARSERS;
