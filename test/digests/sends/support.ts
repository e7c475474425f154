import type { AttributeValue, QueryOutput } from '@aws-sdk/client-dynamodb';
import type { TestWeir } from '../../support/weir.ts';

type Item = Record<string, AttributeValue>;

/** Makes years of sends out of the one that is stored, since mailing that many would take minutes. */
export function multiplySend(weir: TestWeir, count: number, fields: object = {}) {
  weir.intercept(async (call, next) => {
    const reply = await next(call);
    if (call.operation !== 'Query' || call.input.TableName !== 'weir-sent_alerts') return reply;
    const [send] = (reply.body as QueryOutput).Items as [Item];
    const Items = Array.from({ length: count }, (_, i) => ({
      leadGaps: send.leadGaps,
      ...(!call.input.IndexName && { ...send, sendId: { S: `${i}`.padStart(5, '0') } }),
      ...fields,
    }));
    return { ...reply, body: { Items } };
  });
}
