import { HttpError } from '../platform/http/index.ts';

/** An expression that cannot be parsed. Thrown from a route, it is answered with 400. */
export class ExpressionError extends HttpError {
  /** Of the character at fault, counted from 1. */
  readonly position: number;

  constructor(problem: string, offset: number) {
    super(400, `The expression is not valid at position ${offset + 1}: ${problem}.`);
    this.position = offset + 1;
  }
}

/** A valid query that asks for too much. Thrown from a route, it is answered with 400. */
export class QueryLimitError extends HttpError {
  constructor(limit: number, things: string) {
    super(400, `The query needs more than ${limit.toLocaleString('en-US')} ${things}. Narrow its range or its names.`);
  }
}
