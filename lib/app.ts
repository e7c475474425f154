import { App, type AppProps, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { CONTEXT_PREFIX, PROP_NAMES } from './options.ts';
import { Weir } from './weir.ts';

/** This repository's own CDK app: one Weir, configured by context, which no finding of cdk-nag gets past. */
export function createApp(props?: AppProps): App {
  const app = new App(props);
  // Were `-c namePrefix=staging` ignored, the deployment would overwrite the default one.
  const stray = PROP_NAMES.find((name) => app.node.tryGetContext(name) !== undefined);
  if (stray) throw new Error(`The context key ${stray} must be written ${CONTEXT_PREFIX}${stray}.`);

  new Weir(app, 'Weir');
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app, { verbose: true }));
  return app;
}
