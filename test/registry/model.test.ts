import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { awsError } from '../../local/aws/call.ts';
import { range, record } from '../support/schemas.ts';
import { serveEmbeddedDynamo, startInstances } from '../support/shared-dynamo.ts';

const SUBJECTS = ['a', 'b', 'c'];
const SCHEMAS = range(6).map((i) => record('R', `f${i}`));

interface Held {
  subject: string;
  version: number;
  id: number;
  schema: string;
  deleted: boolean;
}

/** The registry's rules for versions and IDs, with none of its machinery. Each method gives the expected body. */
class Model {
  held: Held[] = [];
  maxId = 0;

  register(subject: string, schema: string) {
    const repeat = this.of(subject).find((it) => it.schema === schema && !it.deleted);
    if (repeat) return { id: repeat.id, version: repeat.version };
    const id = this.held.find((it) => it.schema === schema)?.id ?? (this.maxId += 1);
    const version = (this.of(subject).at(-1)?.version ?? 0) + 1;
    this.held = this.held.filter((it) => it.subject !== subject || it.id !== id);
    this.held.push({ subject, version, id, schema, deleted: false });
    return { id, version };
  }

  /** Gives whether it succeeds. */
  delete(subject: string, version: number | undefined, permanent: boolean) {
    const targets = this.of(subject).filter((it) => it.version === (version ?? it.version));
    if (targets.length === 0 || targets.every((it) => it.deleted) !== permanent) return false;
    for (const it of targets) it.deleted = true;
    if (permanent) this.held = this.held.filter((it) => !targets.includes(it));
    return true;
  }

  of(subject: string) {
    return this.held.filter((it) => it.subject === subject);
  }
}

const subject = fc.constantFrom(...SUBJECTS);
const operation = fc.oneof(
  { weight: 3, arbitrary: fc.record({ subject, schema: fc.constantFrom(...SCHEMAS) }) },
  {
    weight: 2,
    arbitrary: fc.record({
      subject,
      version: fc.option(fc.integer({ min: 1, max: 4 }), { nil: undefined, freq: 3 }),
      permanent: fc.boolean(),
    }),
  },
);
const step = fc.record({
  operation,
  writer: fc.nat(2),
  reader: fc.nat(2),
  fault: fc.constantFrom('none', 'none', 'refused', 'reply lost'),
});

describe('random operations from three instances, while DynamoDB fails and loses replies', () => {
  it.each([1, 2])('agree with a simple model (seed %i)', async (seed) => {
    const instances = await startInstances(3, await serveEmbeddedDynamo());
    const model = new Model();

    for (const { operation: op, writer, reader, fault } of fc.sample(step, { seed, numRuns: 70 })) {
      const [weir, other] = [instances[writer]!, instances[reader]!];
      let struck = fault === 'none';
      weir.intercept(async (call, next) => {
        if (struck || call.operation !== 'TransactWriteItems') return next(call);
        struck = true;
        if (fault === 'reply lost') await next(call);
        return awsError(call, 'UnknownFailure', fault);
      });

      const versions = `/subjects/${op.subject}/versions`;
      const target = 'schema' in op || !op.version ? `/subjects/${op.subject}` : `${versions}/${op.version}`;
      const [actual, expected] =
        'schema' in op
          ? [(await weir.post(versions, op)).body, model.register(op.subject, op.schema)]
          : [
              await weir.delete(`${target}?permanent=${op.permanent}`),
              { status: model.delete(op.subject, op.version, op.permanent) ? 200 : 404 },
            ];
      expect(actual).toMatchObject(expected);

      const held = SUBJECTS.flatMap((name) => model.of(name));
      expect((await other.get('/schemas?deleted=true')).body).toMatchObject(held);
      const id = (seed + model.held.length) % (model.maxId + 2);
      expect((await other.get(`/schemas/ids/${id}`)).body.schema).toBe(held.find((it) => it.id === id)?.schema);
    }
  });
});
