/** JSON that keeps what `JSON.parse` loses: the order of every key and the spelling of every number. */

export class JsonNumber {
  readonly literal: string;

  constructor(literal: string) {
    this.literal = literal;
  }

  get isInteger(): boolean {
    return !/[.eE]/.test(this.literal);
  }
}

export type JsonObject = Map<string, Json>;
export type Json = null | boolean | string | JsonNumber | Json[] | JsonObject;
