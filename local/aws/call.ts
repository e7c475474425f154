/** AWS's wire protocols, as far as Weir's services use them. */

export type ServiceName = 'cloudwatch' | 'dynamodb' | 'events' | 'lambda' | 'secretsmanager' | 'ses' | 'sqs';

export interface AwsCall {
  readonly service: ServiceName;
  readonly operation: string;
  /** The request's JSON, for SES its form fields, and for Lambda its function, type and payload. */
  readonly input: Readonly<Record<string, unknown>>;
}

export interface AwsReply {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  /** JSON, or a string that is sent as it is, such as SES's XML. */
  readonly body: unknown;
}

export type AwsEndpoint = (call: AwsCall) => Promise<AwsReply>;

const SERVICE_BY_TARGET = new Map<string, ServiceName>([
  ['DynamoDB_20120810', 'dynamodb'],
  ['AWSEvents', 'events'],
  ['secretsmanager', 'secretsmanager'],
  ['AmazonSQS', 'sqs'],
  ['GraniteServiceVersion20100801', 'cloudwatch'],
]);

const INVOKE_PATH = /^\/2015-03-31\/functions\/([^/]+)\/invocations$/;

export interface RequestHead {
  readonly path: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
}

/** Lambda names its operation in the path, SES in the body, and the others in the `X-Amz-Target` header. */
export function decodeCall({ path, headers }: RequestHead, body: string): AwsCall {
  const [, FunctionName] = INVOKE_PATH.exec(path) ?? [];
  if (FunctionName !== undefined) {
    const input = { FunctionName, InvocationType: headers['x-amz-invocation-type'], Payload: body };
    return { service: 'lambda', operation: 'Invoke', input };
  }
  const target = headers['x-amz-target']?.toString();
  if (target === undefined) {
    const input = Object.fromEntries(new URLSearchParams(body));
    return { service: 'ses', operation: input.Action ?? '', input };
  }
  const [prefix = '', operation = ''] = target.split('.');
  const service = SERVICE_BY_TARGET.get(prefix);
  if (!service) throw new Error(`There is no local stand-in for ${target}`);
  return { service, operation, input: JSON.parse(body) as AwsCall['input'] };
}

export function encodeReply({ status, headers, body }: AwsReply): {
  statusCode: number;
  headers: Record<string, string>;
  body: Buffer;
} {
  const [type, text] =
    typeof body === 'string' ? ['text/xml', body] : ['application/x-amz-json-1.0', JSON.stringify(body)];
  return { statusCode: status, headers: { 'content-type': type, ...headers }, body: Buffer.from(text) };
}

/** An error as the call's service would word it. */
export function awsError({ service }: AwsCall, code: string, message: string, status = 400): AwsReply {
  if (service !== 'ses') return { status, body: { __type: code, message } };
  const text = message.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const error = `<Error><Type>Sender</Type><Code>${code}</Code><Message>${text}</Message></Error>`;
  return { status, body: `<ErrorResponse>${error}</ErrorResponse>` };
}
