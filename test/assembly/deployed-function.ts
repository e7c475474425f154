import { type ChildProcess, fork } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { REGION } from '../../local/addresses.ts';
import type { Json } from '../lib/deployment.ts';

const SANDBOX = fileURLToPath(new URL('sandbox.mjs', import.meta.url));

export interface Surroundings {
  node: string;
  /** Where every AWS call goes. */
  awsUrl: string;
  writeLog: (line: string) => void;
}

/** One function of the template, running its asset in a process whose environment is the template's. */
export class DeployedFunction {
  /** Settles once the bundle has loaded. */
  readonly loaded: Promise<Json>;
  readonly #child: ChildProcess;
  readonly #timeoutMs: number;
  readonly #waiting = new Map<string, { resolve(result: unknown): void; reject(error: Error): void }>();
  #invocations = 0;

  constructor(properties: Json, assetFolder: string, { node, awsUrl, writeLog }: Surroundings) {
    const { FunctionName, Handler, Environment, Timeout } = properties;
    const env = {
      ...Environment?.Variables,
      _HANDLER: Handler,
      AWS_LAMBDA_FUNCTION_NAME: FunctionName,
      AWS_REGION: REGION,
      // The signature of each call then names its caller.
      AWS_ACCESS_KEY_ID: FunctionName,
      AWS_SECRET_ACCESS_KEY: 'test',
      AWS_ENDPOINT_URL: awsUrl,
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_CONFIG_FILE: 'none',
      AWS_SHARED_CREDENTIALS_FILE: 'none',
    };
    this.#timeoutMs = Timeout * 1000;
    this.#child = fork(SANDBOX, { execPath: node, execArgv: [], cwd: assetFolder, env, silent: true });
    for (const input of [this.#child.stdout!, this.#child.stderr!]) createInterface({ input }).on('line', writeLog);

    this.#child.on('message', ({ id, result, error }: Json) => {
      const waiter = this.#waiting.get(id);
      this.#waiting.delete(id);
      if (error) waiter?.reject(new Error(error));
      else waiter?.resolve(result);
    });
    this.#child.on('close', () => {
      for (const waiter of this.#waiting.values()) waiter.reject(new Error(`${FunctionName} exited`));
    });
    this.loaded = this.#answerTo('init');
  }

  async invoke(event: unknown, now: () => number) {
    await this.loaded;
    const id = `${(this.#invocations += 1)}`;
    this.#child.send({ id, event, lead: now() - Date.now(), timeoutMs: this.#timeoutMs });
    return this.#answerTo(id);
  }

  stop() {
    this.#child.kill();
  }

  #answerTo(id: string) {
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }
}
