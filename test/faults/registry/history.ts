import type { Client } from '../../support/http.ts';
import type { Call } from './linearizability.ts';
import { labelIn, type Operation, outcomeOf, requestOf, type Shown } from './operations.ts';

/** How far each start and each end of a call moves the instances' real time. */
const STEP_MS = 20;
/** A schema that is found by its ID may have been deleted this long ago. */
const BY_ID_STALENESS_MS = 1000;

/** Makes calls, and records what was asked and answered when. */
export class History {
  readonly calls: Call<Operation>[] = [];
  /** For each ID, every schema that an answer has paired it with. */
  readonly meanings = new Map<number, Set<string>>();
  #now = 0;

  /** For the instances, so that the age of their caches does not depend on the machine's speed. */
  readonly elapsed = () => this.#now;

  async perform(client: Client, operation: Operation) {
    const start = (this.#now += STEP_MS);
    const answer = await client.send(requestOf(operation));
    const end = (this.#now += STEP_MS);

    const outcome = outcomeOf(operation, answer);
    const isById = 'read' in operation && operation.read === 'byId';
    const allowance = isById && answer.status === 200 ? BY_ID_STALENESS_MS : 0;
    this.calls.push({ operation, outcome, start: start - allowance, end: outcome === undefined ? Infinity : end });
    if (answer.status === 200) this.#note(isById ? [{ ...answer.body, id: operation.id }] : [answer.body].flat());
    return answer;
  }

  /** To be called when no request is on its way to DynamoDB: a write that has not happened by now never will. */
  quiesce() {
    for (const call of this.calls) call.end = Math.min(call.end, this.#now);
  }

  #note(versions: Partial<Shown>[]) {
    for (const { id, schema } of versions) {
      if (id && schema) this.meanings.set(id, (this.meanings.get(id) ?? new Set<string>()).add(labelIn(schema)));
    }
  }
}
