/** The data that a template reads. */

import { LimitExceeded } from '../errors.ts';
import { MAX_MODEL_DEPTH } from '../limits.ts';
import { Hybrid, Moment, type LetterCase, type Value } from './values.ts';

export type ModelValue =
  string | number | boolean | Date | RenderedName | readonly ModelValue[] | ModelMap | TemplateModel;
type ModelMap = ReadonlyMap<string, ModelValue | null | undefined>;

/** Variables by name. `null` and `undefined` are missing values. */
export interface TemplateModel {
  readonly [name: string]: ModelValue | null | undefined;
}

/** A name that was itself a template. To other templates it is the string `text`. */
export class RenderedName {
  readonly text: string;
  /** The name with its own words in each case, and the data in it as it was. */
  readonly cases: Readonly<Record<LetterCase, string>>;

  constructor(text: string, cases: RenderedName['cases']) {
    this.text = text;
    this.cases = cases;
  }
}

/** Argus lets these variables, and the keys of `tag`, be written in any case. */
const ANY_CASE_VARIABLES = new Set(['scope', 'metric', 'device', 'tag']);

class AnyCaseHash extends Map<string, Value> {
  #byLowerCase: Map<string, Value> | undefined;

  override get(key: string): Value | undefined {
    this.#byLowerCase ??= new Map(Array.from(this, ([name, value]) => [name.toLowerCase(), value]));
    return super.get(key) ?? this.#byLowerCase.get(key.toLowerCase());
  }
}

/** Copies each variable into the language's own values when it is first used. Only own properties are read. */
export class ModelReader {
  readonly #model: TemplateModel;
  readonly #copies = new Map<string, Value>();

  constructor(model: TemplateModel) {
    this.#model = model;
  }

  get(written: string): Value | undefined {
    const name = ANY_CASE_VARIABLES.has(written.toLowerCase()) ? written.toLowerCase() : written;
    const data = Object.hasOwn(this.#model, name) ? this.#model[name] : undefined;
    if (data == null) return undefined;
    const value = this.#copies.get(name) ?? copy(data, 1, ANY_CASE_VARIABLES.has(name));
    this.#copies.set(name, value);
    return value;
  }
}

const isArray = (data: ModelValue): data is readonly ModelValue[] => Array.isArray(data);
const isMap = (data: ModelValue): data is ModelMap => data instanceof Map;

function copy(data: ModelValue, depth: number, ignoresCase = false): Value {
  if (typeof data !== 'object') return data;
  if (data instanceof Date) return new Moment(data.getTime(), 'datetime');
  if (data instanceof RenderedName) return new Hybrid({ string: data.text, cases: data.cases });
  if (depth > MAX_MODEL_DEPTH) throw new LimitExceeded(`The data nests more than ${MAX_MODEL_DEPTH} levels deep`);
  if (isArray(data)) return data.map((item) => copy(item, depth + 1));

  const hash = ignoresCase ? new AnyCaseHash() : new Map<string, Value>();
  for (const [key, item] of isMap(data) ? data : Object.entries(data)) {
    if (item != null) hash.set(key, copy(item, depth + 1));
  }
  return hash;
}
