/** AWS's wire protocols, as far as Weir's five services use them. */

export type ServiceName = 'dynamodb' | 'events' | 'secretsmanager' | 'ses' | 'sqs';

export interface AwsCall {
  readonly service: ServiceName;
  readonly operation: string;
  /** The request's JSON, or for SES its form fields. */
  readonly input: Readonly<Record<string, unknown>>;
}

export interface AwsReply {
  readonly status: number;
  /** JSON, or for SES a string of XML. */
  readonly body: unknown;
}

export type AwsEndpoint = (call: AwsCall) => Promise<AwsReply>;

const SERVICE_BY_TARGET = new Map<string, ServiceName>([
  ['DynamoDB_20120810', 'dynamodb'],
  ['AWSEvents', 'events'],
  ['secretsmanager', 'secretsmanager'],
  ['AmazonSQS', 'sqs'],
]);

/** `target` is the `X-Amz-Target` header, which SES's older protocol lacks. */
export function decodeCall(target: string | undefined, body: string): AwsCall {
  if (target === undefined) {
    const input = Object.fromEntries(new URLSearchParams(body));
    return { service: 'ses', operation: input.Action ?? '', input };
  }
  const [prefix = '', operation = ''] = target.split('.');
  const service = SERVICE_BY_TARGET.get(prefix);
  if (!service) throw new Error(`There is no local stand-in for ${target}`);
  return { service, operation, input: JSON.parse(body) as AwsCall['input'] };
}

export function encodeReply({ status, body }: AwsReply): {
  statusCode: number;
  headers: Record<string, string>;
  body: Buffer;
} {
  const [type, text] =
    typeof body === 'string' ? ['text/xml', body] : ['application/x-amz-json-1.0', JSON.stringify(body)];
  return { statusCode: status, headers: { 'content-type': type }, body: Buffer.from(text) };
}

/** An error as the call's service would word it. */
export function awsError({ service }: AwsCall, code: string, message: string, status = 400): AwsReply {
  if (service !== 'ses') return { status, body: { __type: code, message } };
  const text = message.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const error = `<Error><Type>Sender</Type><Code>${code}</Code><Message>${text}</Message></Error>`;
  return { status, body: `<ErrorResponse>${error}</ErrorResponse>` };
}
