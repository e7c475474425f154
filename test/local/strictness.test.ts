import { expect, it } from 'vitest';
import { EVENT_BUS, queueUrlOf } from '../../local/addresses.ts';
import { startWeir } from '../support/weir.ts';

it('refuses what SQS, EventBridge and SES would', async () => {
  const { aws } = (await startWeir()).local.host;
  const message = { Id: 'a', MessageBody: '{"alerts":[]}' };
  const queue = async (...Entries: object[]) => {
    const input = { QueueUrl: queueUrlOf('alert_batches'), Entries };
    return (await aws({ service: 'sqs', operation: 'SendMessageBatch', input })).status;
  };
  expect(await queue({ ...message, DelaySeconds: 900 })).toBe(200);
  expect(await queue()).toBe(400);
  expect(await queue(message, message)).toBe(400);
  for (const fault of [{ MessageBody: '' }, { MessageBody: '\0' }, { DelaySeconds: -1 }, { DelaySeconds: 0.5 }]) {
    expect(await queue({ ...message, ...fault }), JSON.stringify(fault)).toBe(400);
  }

  const event = { EventBusName: EVENT_BUS, Source: 'test', DetailType: 'test', Detail: '{}' };
  const publish = (...Entries: object[]) => aws({ service: 'events', operation: 'PutEvents', input: { Entries } });
  expect((await publish()).status).toBe(400);
  expect((await publish(event, { ...event, DetailType: undefined })).body).toEqual({
    FailedEntryCount: 1,
    Entries: [{ EventId: expect.any(String) }, { ErrorCode: 'InvalidArgument' }],
  });

  const mail = async (line: string) => {
    const input = {
      'Destinations.member.1': 'a@example.com',
      'RawMessage.Data': btoa(`Subject: a\r\n\r\n${line}\r\n`),
    };
    return (await aws({ service: 'ses', operation: 'SendRawEmail', input })).status;
  };
  expect([await mail('a'.repeat(998)), await mail('a'.repeat(999))]).toEqual([200, 400]);
});
