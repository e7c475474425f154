/** Texts that follow a language's grammar, and the tokens with which to damage them. */
import fc from 'fast-check';
import { TRANSFORM_NAMES } from '../../functions/metrics/transforms/catalogue.ts';
import { BUILTINS } from '../../functions/monitors/freemarker/builtins/index.ts';
import recorded from '../conformance/alerts/freemarker.json' with { type: 'json' };
import { records } from '../formats/avro/arbitraries.ts';
import { schemaText as jsonSchemaText } from '../formats/json-schema/arbitraries.ts';
import { schemaText as protobufText } from '../formats/protobuf/arbitraries.ts';
import { pairCases, type RecordedFormat, textCases } from '../formats/recordings.ts';
import language from '../monitors/freemarker/language.json' with { type: 'json' };
import type { ParserName } from './parsers.ts';

type Texts = fc.Arbitrary<string>;

export interface Grammar {
  readonly texts: Texts;
  /** Parted by spaces. */
  readonly tokens: string;
}

const oneOf = (list: string) => fc.constantFrom(...list.split(' '));
const listOf = (item: Texts, separator: string, minLength = 1) =>
  fc.array(item, { minLength, maxLength: 3 }).map((items) => items.join(separator));

/** A template literal whose holes are filled at random. */
function phrase(parts: TemplateStringsArray, ...holes: Texts[]): Texts {
  return fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
}

function recordedTexts(format: RecordedFormat) {
  const texts = [...textCases(format).map(({ schema }) => schema), ...pairCases(format).map((pair) => pair.new)];
  return fc.constantFrom(...texts.filter(({ length }) => length < 3000));
}

const JSON_TOKENS = 'null true 0 -1.5 1e999 1e-9999999999 [] {} [{}] "" "." "__proto__" "\\ud800" , ] } \\';
const regex = listOf(oneOf(String.raw`a . * + ? | ( ) (?i) (?= (?<! [ ] [^ - {2} {1,1000} \\p{L} \\Q \\1 ^ $`), '');

const templateValue = oneOf(
  String.raw`"" "a" "r" "(" "\\" "$1" "0.0E0" "yyyy" "iso" "UTF-8" "\xD800" "99999999999999" scope triggerTimestamp x ` +
    '0 (-1) 2.5 99999999999999999999 "NaN"?number "INF"?number true .now .now?date ' +
    '[] [1,"a"] [{"a":1}] (1..) (3..1) tag (nope!) scope?matches("(s)")',
);
const format = fc.string({ unit: fc.constantFrom(..."0#,.;E%'¤ yMdHhzXSa".split('')), maxLength: 8 });
const builtin = fc.constantFrom(...BUILTINS).chain(([name, { arity }]) => {
  const args = fc.array(templateValue, { minLength: arity[0], maxLength: Math.min(arity[1], 3) });
  return args.map((given) => `?${name}${given.length > 0 ? `(${given.join()})` : ''}`);
});

const { template } = fc.letrec<{ value: string; template: string }>((tie) => {
  const [value, body] = [tie('value'), tie('template')];
  return {
    value: fc.oneof(
      { maxDepth: 2 },
      templateValue,
      { arbitrary: phrase`${value}${builtin}`, weight: 4 },
      phrase`(${value} ${oneOf('+ - * / % == < && .. ..* !')} ${value})`,
      phrase`${value}[${value}]`,
      phrase`${oneOf('triggerValue?string .now?string "12+9999999999PM"?datetime')}("${format}")`,
      phrase`scope?${oneOf('matches split keep_after_last')}("${regex}","r")`,
    ),
    template: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: phrase`\${${value}}`, weight: 3 },
      phrase`<#assign x = ${value}>${body}`,
      phrase`<#list ${value} as x>${body}${oneOf('<#sep>, <#break> <#else>')}</#list>`,
      phrase`<#attempt>${body}<#recover>${body}</#attempt>`,
      phrase`<#macro m x=1 rest...>${body}<#nested x></#macro><@m ${value}; x>${body}</@m>`,
      phrase`<#setting ${oneOf('number_format datetime_format time_zone locale boolean_format')}=${value}>${body}`,
    ),
  };
});

const name = oneOf('a 7 sum web.* x/y-z h[12]? [up|down] é __proto__');
const period = oneOf('-1h -2d:-30s 1700000000000 5:6 -36500d 999999999999999');
const tags = fc.oneof(fc.constant(''), phrase`{k=${name},j!=a|b}`);
const constant = fc.oneof(oneOf('1 0 -1 1e999 NaN 5m -1h 0s 5m-avg 1h-p99 avg INTERSECT k 50%'), regex);
const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    phrase`${period}:${name}:${name}${tags}:${oneOf('avg none sum:5m-max max:1h-p99:ns min:ns')}`,
    phrase`${fc.constantFrom(...TRANSFORM_NAMES)}(${listOf(tie('expression'), ',')}${listOf(phrase`,#${constant}#`, '', 0)})`,
  ),
}));

const cronField = listOf(oneOf('* 1 2 7 12 1-5 5-1 */3 2/5'), ',');
const cronDays = fc.oneof(
  phrase`${oneOf('* L LW L-30W 31 15W')} ${cronField} ?`,
  phrase`? ${oneOf('* FEB NOV-MAR')} ${oneOf('L 6L FRI#5 MON-FRI 7-1')}`,
);

const { filter } = fc.letrec<{ filter: string }>((tie) => {
  const term = fc.oneof({ maxDepth: 2 }, oneOf('a b* a.b é 語 "a" "a,a"@2 “a”'), phrase`(${tie('filter')})`);
  return { filter: listOf(phrase`${fc.constantFrom('', '+', '-', '~')}${term}`, ' ') };
});

const label = phrase`${oneOf('name topic quantile __proto__')}="${oneOf('BytesInPerSec 0.99 \\" }')}"`;
const family = oneOf('kafka_server_BrokerTopicMetrics_Count kafka_network_requestmetrics_totaltimems jvm_memory');
const number = oneOf('0 -1 +7 0.5 1e3 1e999 NaN 9223372036854775807');

export const GRAMMARS: Record<ParserName, Grammar> = {
  avro: {
    texts: fc.oneof(
      recordedTexts('avro'),
      records('n.R', 2, true).map((json) => JSON.stringify(json)),
    ),
    tokens: `${JSON_TOKENS} "R" "n.R" "int" "float" "record" "enum" "fixed" "type" "name" "default" "aliases" /*`,
  },
  jsonSchema: {
    texts: fc.oneof(recordedTexts('json'), jsonSchemaText, phrase`{"patternProperties":{"${regex}":false}}`),
    tokens: `${JSON_TOKENS} "#" "%" "(" "$ref" "$id" "$dynamicRef" "items" "pattern" "type" "confluent:tags"`,
  },
  protobuf: {
    texts: fc.oneof(recordedTexts('protobuf'), protobufText),
    tokens: '{ } [ ] < > ( ) ; , . = " \\ /* - 0 1e9 max map group oneof option map_entry stream default Top',
  },
  template: {
    texts: fc.oneof(
      template,
      template,
      fc.constantFrom(...[...recorded.cases, ...language.cases].map((it) => it.template)),
    ),
    tokens: '${ #{ } <# </# <@ > /> <#-- ( ) [ ] " \\ ? ! . .. , -> = as 0 <#t> <#else> <#return> <#break>',
  },
  expression: { texts: expression, tokens: '( ) : , { } = ! # [ ] | * ? - \\ ,#1m# ,#5# SUM(' },
  annotation: {
    texts: fc.oneof(phrase`${period}:s:m${tags}:ALERT:${name}`, phrase`s:${name}{k=${name}}:sum`),
    tokens: ': , { } = ! * - 1',
  },
  schedule: {
    texts: phrase`${fc.constantFrom('', '0 ')}${cronField} ${cronField} ${cronDays}${fc.constantFrom('', ' 2027-2199/9')}`,
    tokens: '* ? , - / # L W 0 31 60 2030 MON FEB ß',
  },
  keywords: { texts: filter, tokens: '( ) " + - * @ > <' },
  exposition: {
    texts: listOf(phrase`${family}{${listOf(label, ',', 0)}} ${number}`, '\n'),
    tokens: '{ } " \\ = , # _',
  },
  configValue: { texts: fc.oneof(number, oneOf('true 0:1,2:3 * ::1 a@b.c https://a.b/')), tokens: ', : . e - [ % @' },
  properties: {
    texts: listOf(
      phrase`${oneOf('a b.c __proto__ #x')}${oneOf('= : \t')}${oneOf('v "v" \\u00e9 a\\\n\tb \\\\ é')}`,
      '\n',
    ),
    tokens: '= : \\ \\u # ! "',
  },
};
