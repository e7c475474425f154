import type { Builtin } from './call.ts';
import { DATE_BUILTINS } from './dates.ts';
import { ESCAPE_BUILTINS } from './escapes.ts';
import { GENERAL_BUILTINS } from './general.ts';
import { NUMBER_BUILTINS } from './numbers.ts';
import { SEARCH_BUILTINS } from './search.ts';
import { SEQUENCE_BUILTINS } from './sequences.ts';
import { STRING_BUILTINS } from './strings.ts';

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  [
    GENERAL_BUILTINS,
    STRING_BUILTINS,
    SEARCH_BUILTINS,
    ESCAPE_BUILTINS,
    NUMBER_BUILTINS,
    DATE_BUILTINS,
    SEQUENCE_BUILTINS,
  ].flatMap((group) => Object.entries(group)),
);

/** FreeMarker has these. They would run data as code, reach into Java, or need an output format. */
export const UNSUPPORTED_BUILTINS = new Set(['eval', 'eval_json', 'interpret', 'new', 'api', 'esc', 'no_esc']);
