import { Stack } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { ComputeStack } from './compute-stack.ts';
import { DataStack } from './data-stack.ts';
import { resolveOptions } from './options.ts';
import type { WeirProps } from './props.ts';

/**
 * A whole deployment of Weir: the stacks `PREFIX-data` and `PREFIX-compute`. Neither their names nor the logical IDs of
 * the data depend on where the construct is, so it can be renamed, or moved to another app, and keep its data.
 *
 * @example
 * const app = new App();
 * new Weir(app, 'Weir', { senderAddress: 'weir@example.com' });
 */
export class Weir extends Construct {
  /** The tables and secrets. */
  readonly data: DataStack;
  /** The functions, APIs, queues, event bus and alarms. */
  readonly compute: ComputeStack;

  constructor(scope: Construct, id: string, props: WeirProps = {}) {
    super(scope, id);
    const options = resolveOptions(this, props);
    const enclosing = this.node.scopes.findLast((construct) => Stack.isStack(construct));
    const env = options.env ?? (enclosing && { account: enclosing.account, region: enclosing.region });

    this.data = new DataStack(this, 'Data', { env, stackName: `${options.namePrefix}-data` });
    this.compute = new ComputeStack(this, 'Compute', {
      env,
      stackName: `${options.namePrefix}-compute`,
      data: this.data,
      options,
    });
  }
}
