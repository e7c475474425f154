/** Most of these languages take only short texts, so their shapes fill that limit whatever the size. */
import { fill, FULL_SIZE, nest, run, type Shape } from './build.ts';

const forever = (body: string) => `<#list 1.. as i>${body}</#list>`;
const failingForever = (body: string) => forever(`<#attempt>${body}<#recover></#attempt>`);
const withText = (length: number, filler: string, rest: string) =>
  `<#assign s=""?left_pad(${length},"${filler}")>${rest}`;
const matching = (pattern: string, length = 0) =>
  withText(length, 'a', failingForever(`<#assign m=s?matches(r"${pattern}")?size>`));

export const TEMPLATE: Record<string, Shape> = {
  'many lines and tags': () => run(50_000, ' <#t>\n'),
  'a long chain of keys': () => `\${a${run(49_000, '.a')}}`,
  'defaults within defaults': () => `\${a${run(49_000, '!a')}}`,
  'a long string of escapes': () => `\${"${run(49_000, '\\xD800\\x0')}"?url("UTF-8")}`,
  'many parameters': () => `<#macro m ${fill(40_000, (name) => `${name}=1`)}></#macro>${forever('<@m/>')}`,
  'a variable far out': () => nest(95, '<#list [1] as x>', forever('<#assign y=scope>'), '</#list>'),
  'a long missing name': () => failingForever(`\${${run(49_000, 'n')}.a}`),
  'long divisions': () => forever(`<#assign n=${run(190, '7')}/0.${run(190, '3')}>`),
  'long remainders': () => forever(`<#assign n=${run(400, '7')}%7>`),
  'sorting long texts': () => withText(400, 'é', forever('<#assign t=(1..99)?map(n->s+n)?sort>')),
  'a search that almost matches': () => withText(9000, 'a', forever('<#assign n=s?last_index_of(s[0..4000]+"b")>')),
  'a backtracking pattern': () => matching('(a+)+b', 10_000),
  'a pattern of many groups': () => matching(run(480, '(a*)'), 1000),
  'a pattern that repeats much': () => matching(`(${run(200, '.')}){1000}`),
  'a pattern of Unicode classes': () => matching(`(?i)[${run(60, '\\pL')}]`),
  'a pattern that folds narrow ranges': () => matching(`(?i)[${run(480, 'B-\u0FFF')}]`),
  'a pattern that folds a wide range': () => matching('(?i)[B-\u{1E942}]'),
  'a number format that fails late': () => failingForever(`\${1?string("${run(240, '#')}${run(240, "''")}'")}`),
  'number format options that fail': () => failingForever(`\${1?string("0;;${run(490, 'a')}")}`),
  'a date format that fails late': () => failingForever(`\${.now?string("${run(490, 'y ')}q")}`),
  'a new day each time': () =>
    `<#setting time_zone="Africa/Casablanca">${forever('<#assign t=(i*604800000)?number_to_date?string("z")>')}`,
  'an unknown time zone': () => failingForever('<#setting time_zone="No/Where">'),
  'a new locale each time': () => failingForever('<#setting locale=(i+26)?lower_abc>'),
};

const QUERY = '-1h:a:b:avg';
const including = (pattern: string) => nest(8, 'INCLUDE(', QUERY, `,#${pattern}#)`);

export const EXPRESSION: Record<string, Shape> = {
  'open calls': () => run(8192, 'SUM('),
  'many fields': () => `-1h${run(8000, ':')}`,
  'many names': () => `-1h:${fill(8000, (name) => name, '|')}:b:avg`,
  'many wildcards': () => `SUM(${fill(8000, () => `-1h:a:b{${fill(240, () => '?=?')}}:avg`)})`,
  'a long duration': () => `-${run(8000, '9')}d:a:b:avg`,
  'nested groups': () => including(nest(490, '(', 'a', ')')),
  'a pattern that repeats much': () => including(`(${run(980, '.')}){1000}`),
  'patterns of Unicode classes': () => including(`(?i)[${run(980, '\\pL')}]`),
  'many patterns that each fold every letter': () =>
    `SUM(${fill(8000, () => nest(20, 'INCLUDE(', QUERY, ',#(?i)[B-\u{1E942}]#)'))})`,
  'patterns that fold every letter': () => including(`(?i)[${run(980, 'B-\u{1E942}')}]`),
};

export const SCHEDULE: Record<string, Shape> = {
  'a day that never comes': () => '* * 31 2,4,6,9,11 *',
  'many ranges of years': () => `0 0 0 L-30W 2 ? ${fill(980, () => '1970-2199')}`,
  'a long number': () => `*/${run(980, '9')} * * * *`,
};

export const KEYWORDS: Record<string, Shape> = {
  'open parentheses': () => run(1000, '('),
  'one word near itself': () => `"${run(398, 'a ')}"@${run(500, '9')}`,
  'combining marks': () => `a${run(999, '\u0301')}*`,
};

const FAMILY = 'kafka_server_BrokerTopicMetrics_Count';

/** A scrape may be 64 times the size of a schema. */
export const EXPOSITION: Record<string, Shape> = {
  'empty lines': () => run(64 * FULL_SIZE, '\n'),
  'one long line': (size) => FAMILY + run(64 * size, ' '),
  'labels that never close': (size) => run(size, `${FAMILY}{a="${run(4000, '\\"')}\n`),
};

export const CONFIG_VALUE: Record<string, Shape> = {
  digits: () => `${run(65_535, '9')}x`,
  'a long integer': () => run(65_536, '9'),
  spaces: () => `1${run(65_534, ' ')}x`,
  commas: () => run(65_536, '1:1,'),
};

export const PROPERTIES: Record<string, Shape> = {
  'continued lines': (size) => `a=${run(size, '\\\n')}`,
  backslashes: (size) => `a=${run(size, '\\\\')}`,
  spaces: (size) => `a${run(size, ' ')}b${run(size, ' ')}c`,
  'many pairs': (size) => fill(size, (name) => `${name}=`, '\n'),
};
