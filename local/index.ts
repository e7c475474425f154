import type { Caller } from '../functions/platform/caller.ts';
import type { Runtime } from '../functions/platform/runtime.ts';
import { type Addresses, environmentOf, type FunctionSpec } from '../lib/topology/index.ts';
import { EVENT_BUS, functionNameOf, MAIL_CONFIGURATION_SET, queueUrlOf, secretIdOf, tableNameOf } from './addresses.ts';
import type { AwsEndpoint } from './aws/call.ts';
import { CallCounter } from './aws/call-counter.ts';
import { clientConfigFor } from './aws/client-config.ts';
import { withGrants } from './aws/permissions.ts';
import { createServices } from './aws/services.ts';
import { type DataFolder, type DataOptions, openDataFolder } from './data/folder.ts';
import { SHARED_VALUES_TABLE, SharedValues } from './data/shared-values.ts';
import { type TableDefinition, topologyTables } from './data/tables.ts';
import { ensureTables } from './dynamodb/index.ts';
import { passThroughGateway } from './http/gateway.ts';
import { localRoutes } from './http/local-routes.ts';
import { listen, refuseForeignCaller, type Serve } from './http/server.ts';
import { Background } from './runtime/background.ts';
import { inProcessLambdas, type Invoke } from './runtime/lambdas.ts';
import { type AdminKey, installFirstKey } from './secrets/first-key.ts';
import { loadSecrets, withoutEncoderSecrets } from './secrets/values.ts';

export interface LocalOptions extends DataOptions {
  /** 0 takes any free one. */
  readonly port: number;
  /** Whether callers need keys. */
  readonly auth: boolean;
  readonly adminKey?: AdminKey;
  /** Static settings. */
  readonly settings: Readonly<Record<string, string>>;
  readonly writeLog: (line: string) => void;

  /** Stands between a function and AWS, to watch its calls or make them fail. */
  readonly intercept?: (functionName: string, endpoint: AwsEndpoint) => AwsEndpoint;
  /** Stands between the functions and their queues, streams, events and schedules, to watch or disturb deliveries. */
  readonly deliver?: (invoke: Invoke) => Invoke;
  /** Replaces the real time by which caches expire. */
  readonly elapsed?: () => number;
  /** Runs the functions some other way, such as from their deployed bundles. */
  readonly lambdas?: (host: LambdaHost) => Invoke;
  /** @default the topology's */
  readonly tables?: readonly TableDefinition[];
}

/** What a function needs of the local runtime. */
export interface LambdaHost {
  readonly url: string;
  readonly now: () => number;
  /** AWS, checking no grants. */
  readonly aws: AwsEndpoint;
}

export interface LocalWeir {
  readonly url: string;
  /** Set on the one start that made it. */
  readonly generatedKey: AdminKey | undefined;
  readonly invoke: Invoke;
  readonly host: LambdaHost;
  close(): Promise<void>;
}

const LOCAL_ADMINISTRATOR: Caller = { keyId: 'local', owner: 'local', role: 'admin' };

/** Runs the whole topology in this process, on stand-ins for AWS. */
export async function startLocal(options: LocalOptions): Promise<LocalWeir> {
  // The port is taken first, because links in mail name it. Requests that arrive early wait for the rest.
  const report = (error: unknown): void =>
    options.writeLog(JSON.stringify({ level: 'ERROR', message: String((error as Error).cause ?? error) }));
  const listener = await listen(options.port, async (request, body) => (await started).serve(request, body), report);
  const started = startBehind(listener.url, options);

  try {
    const { generatedKey, invoke, host, stop } = await started;
    return { url: listener.url, generatedKey, invoke, host, close: () => listener.close().then(stop) };
  } catch (error) {
    await listener.close();
    throw error;
  }
}

type Started = Pick<LocalWeir, 'generatedKey' | 'invoke' | 'host'> & { serve: Serve; stop: () => Promise<void> };

async function startBehind(url: string, options: LocalOptions): Promise<Started> {
  const data = await openDataFolder(options);
  try {
    return await startOn(data, url, options);
  } catch (error) {
    await data.dynamo.close();
    throw error;
  }
}

async function startOn(data: DataFolder, url: string, options: LocalOptions): Promise<Started> {
  const { dynamo, clock } = data;
  await ensureTables(dynamo, [...(options.tables ?? topologyTables()), SHARED_VALUES_TABLE]);
  const shared = new SharedValues(dynamo);
  const secrets = await loadSecrets(shared, options.settings);

  const calls = new CallCounter();
  const deliver: Invoke = (name, event) => invoke(name, event);
  const background = new Background(options.deliver?.(deliver) ?? deliver);
  const { aws, eventSources } = createServices({ ...data, secrets, background });
  const host = { url, now: clock.now, aws };
  const invoke: Invoke =
    options.lambdas?.(host) ??
    inProcessLambdas((name, spec) => ({ ...runtimeOf(name, spec, { host, calls, options }), host: background }));

  const controls = localRoutes({ ...data, calls, background });
  const serve: Serve = async (request, body) => {
    const isControl = request.url?.startsWith('/_local/');
    if (isControl || !options.auth) refuseForeignCaller(request);
    if (isControl) return controls(request.method ?? '', new URL(request.url ?? '', url), body);
    return passThroughGateway(request, body, invoke);
  };

  // A data folder has said its format already. Tables elsewhere are checked as a deployment checks them.
  if (options.dynamoEndpoint) await invoke('format-check', {});
  const generatedKey = options.auth ? await installFirstKey(options.adminKey, { secrets, shared, invoke }) : undefined;

  // Last, so that no worker touches tables that the check refuses.
  background.start(eventSources);
  return { serve, invoke, host, generatedKey, stop: () => background.stop().then(() => dynamo.close()) };
}

function runtimeOf(
  name: string,
  spec: FunctionSpec,
  { host, calls, options }: { host: LambdaHost; calls: CallCounter; options: LocalOptions },
): Runtime {
  const addresses: Addresses = {
    table: tableNameOf,
    queueUrl: queueUrlOf,
    secretId: secretIdOf,
    functionName: functionNameOf,
    eventBus: () => EVENT_BUS,
    mailConfigurationSet: () => MAIL_CONFIGURATION_SET,
    staticSettings: () => JSON.stringify({ ...localSettings(host.url), ...withoutEncoderSecrets(options.settings) }),
  };
  const granted = withGrants(name, spec.grants, host.aws);
  return {
    env: { AWS_LAMBDA_FUNCTION_NAME: name, ...environmentOf(spec, addresses) },
    aws: clientConfigFor(calls.counting(name, options.intercept?.(name, granted) ?? granted)),
    now: host.now,
    elapsed: options.elapsed ?? (() => performance.now()),
    writeLog: options.writeLog,
    assumedCaller: options.auth ? undefined : LOCAL_ADMINISTRATOR,
  };
}

function localSettings(url: string): Record<string, string> {
  return {
    'mail.sender': 'weir@weir.example',
    'mail.link.base': url,
    'mail.rate': '0',
    'outbound.allow.loopback': 'true',
    'webhook.signing.secret': 'weir-local',
  };
}
