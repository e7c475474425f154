import type { Runtime } from '../../functions/platform/runtime.ts';
import { environmentOf, FUNCTIONS, type FunctionSpec, type Grants } from '../../lib/topology/index.ts';
import { tableNameOf } from '../../local/addresses.ts';
import { CallCounter } from '../../local/aws/call-counter.ts';
import { clientConfigFor } from '../../local/aws/client-config.ts';
import { withGrants } from '../../local/aws/permissions.ts';
import type { LambdaHost, LocalOptions } from '../../local/index.ts';
import { inProcessLambdas } from '../../local/runtime/lambdas.ts';
import { startWeir } from '../support/weir.ts';

/**
 * A Weir in which only the metrics function runs, so that the test can play another feature's function: the real
 * follower would take the arrivals first.
 */
export async function startSeriesOnly(overrides: Partial<LocalOptions> = {}) {
  const calls = new CallCounter();
  const invoked: string[] = [];
  let host: LambdaHost;

  function runtimeOf(name: string, spec: FunctionSpec): Runtime {
    const none = () => '';
    const unused = { queueUrl: none, secretId: none, eventBus: none, mailConfigurationSet: none };
    const granted = withGrants(name, spec.grants, host.aws);
    return {
      env: environmentOf(spec, { ...unused, table: tableNameOf, staticSettings: () => '{}' }),
      aws: clientConfigFor(calls.counting(name, (call) => weir.options.intercept!(name, granted)(call))),
      now: host.now,
      elapsed: () => 0,
      writeLog: none,
      assumedCaller: { keyId: 'test', owner: 'test', role: 'admin' },
    };
  }

  const weir = await startWeir({
    ...overrides,
    lambdas(given) {
      host = given;
      const invoke = inProcessLambdas(runtimeOf);
      return async (name, event) => (name === 'metrics' ? invoke(name, event) : void invoked.push(name));
    },
  });
  return {
    weir,
    invoked,
    /** A runtime that has only these grants. */
    runtimeWith: (tables: Grants['tables']) => runtimeOf('test', { ...FUNCTIONS.metrics, grants: { tables } }),
    /** The AWS calls made through such runtimes. */
    calls: () => calls.totals('test'),
  };
}
