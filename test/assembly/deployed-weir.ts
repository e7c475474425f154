import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { createApp } from '../../lib/app.ts';
import { type AwsCall, awsError, decodeCall, encodeReply } from '../../local/aws/call.ts';
import { type LambdaHost, type LocalOptions, startLocal } from '../../local/index.ts';
import { Deployment, type Json } from '../lib/deployment.ts';
import { appProps } from '../lib/synthesize.ts';
import { ADMIN_KEY, TestWeir } from '../support/weir.ts';
import { DeployedFunction } from './deployed-function.ts';
import { type AccessRequest, isAllowed, requestsOf } from './iam.ts';
import { findNode24 } from './node-24.ts';

export interface Verdict extends AccessRequest {
  caller: string;
  allowed: boolean;
}

export type DeployedWeir = Awaited<ReturnType<typeof deploy>>;

/**
 * Synthesizes the app and runs what is in the assembly, with the local stand-ins as AWS. Code, environments, tables and
 * policies all come from the assembly; a call that the caller's policy does not allow is refused.
 */
export async function deploy(context: Record<string, unknown>) {
  const aws = createServer().listen(0, '127.0.0.1');
  await once(aws, 'listening');
  const awsUrl = `http://127.0.0.1:${(aws.address() as AddressInfo).port}`;
  // The SQS client calls the host in a queue's URL, so that must be this server too.
  const deployment = new Deployment(createApp(appProps({ 'aws:cdk:enable-asset-metadata': true, ...context })), awsUrl);

  const output: string[] = [];
  const writeLog = (line: string) => void output.push(line);
  const functions = startFunctions(deployment, awsUrl, writeLog);
  const policies = new Map([...functions.keys()].map((name) => [name, deployment.statementsOf(name)]));
  const verdicts: Verdict[] = [];

  async function answer(host: LambdaHost, request: IncomingMessage) {
    const caller = /Credential=([^/]+)/.exec(request.headers.authorization!)![1]!;
    const call = decodeCall({ path: request.url!, headers: request.headers }, await text(request));
    const judged = requestsOf(call).map((asked) => ({
      ...asked,
      caller,
      allowed: isAllowed(policies.get(caller)!, asked),
    }));
    verdicts.push(...judged);
    const denied = judged.find(({ allowed }) => !allowed);
    if (denied) return awsError(call, 'AccessDeniedException', `${caller} may not ${denied.action} ${denied.resource}`);
    return host.aws(withLocalNames(call));
  }

  const options: LocalOptions = {
    port: 0,
    dataFolder: mkdtempSync(join(tmpdir(), 'weir-assembly-')),
    auth: true,
    adminKey: ADMIN_KEY,
    settings: {},
    writeLog,
    tables: deployment.all('DynamoDB::Table').map(({ ref, properties }) => tableOf(ref, properties)),
    lambdas(host) {
      aws.on('request', (request, response) => {
        void answer(host, request).then((reply) => {
          const { statusCode, headers, body } = encodeReply(reply);
          response.writeHead(statusCode, headers).end(body);
        });
      });
      return (name, event) => functions.get(`weir-${name}`)!.invoke(event, host.now);
    },
  };
  await Promise.all([...functions.values()].map(({ loaded }) => loaded)).catch((cause) => {
    throw new Error(`A bundle did not load:\n${output.join('\n')}`, { cause });
  });
  const weir = new TestWeir(await startLocal(options), options, { logs: [], skippedMs: 0 });

  async function destroy() {
    await weir.stop();
    for (const running of functions.values()) running.stop();
    aws.close().closeAllConnections();
    rmSync(options.dataFolder, { recursive: true, force: true });
  }
  return { weir, deployment, functions, policies, verdicts, output, destroy };
}

function startFunctions(deployment: Deployment, awsUrl: string, writeLog: (line: string) => void) {
  const surroundings = { node: findNode24(), awsUrl, writeLog };
  // The one function with no name is the CDK's own, which invokes the deployment's.
  const own = deployment.all('Lambda::Function').filter(({ properties }) => properties.FunctionName);
  return new Map(
    own.map(({ ref, properties, raw }) => {
      const assetFolder = join(deployment.assembly.directory, raw.Metadata['aws:asset:path']);
      return [ref, new DeployedFunction(properties, assetFolder, surroundings)];
    }),
  );
}

function tableOf(TableName: string, properties: Json) {
  const { KeySchema, AttributeDefinitions, GlobalSecondaryIndexes, BillingMode, TimeToLiveSpecification } = properties;
  return {
    definition: { TableName, KeySchema, AttributeDefinitions, GlobalSecondaryIndexes, BillingMode },
    ttlAttribute: TimeToLiveSpecification?.AttributeName,
  };
}

/** The stand-ins know a secret by its name and not its ARN, and a queue by a URL with no port. */
function withLocalNames(call: AwsCall): AwsCall {
  const { SecretId, QueueUrl }: Json = call.input;
  const names = {
    ...(SecretId && { SecretId: SecretId.split(':').at(-1) }),
    ...(QueueUrl && { QueueUrl: QueueUrl.replace(/:\d+\//, '/') }),
  };
  return { ...call, input: { ...call.input, ...names } };
}
