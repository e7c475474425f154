import { CfnOutput, CrossStackReferences, ReferenceStrength, Stack, type StackProps } from 'aws-cdk-lib';
import type { IRestApi } from 'aws-cdk-lib/aws-apigateway';
import type { IEventBus } from 'aws-cdk-lib/aws-events';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { createAlarms } from './compute/alarms.ts';
import { createFrontDoor } from './compute/front-door.ts';
import { createFunction } from './compute/function.ts';
import { addKafkaAccess } from './compute/kafka-access.ts';
import { createMessaging } from './compute/messaging.ts';
import { paceDeployment } from './compute/pacing.ts';
import type { Resources } from './compute/resources.ts';
import { addRoutes } from './compute/routes.ts';
import { addTriggers } from './compute/triggers.ts';
import type { DataStack } from './data-stack.ts';
import type { Options } from './options.ts';
import { FUNCTIONS } from './topology/index.ts';

export interface ComputeStackProps extends StackProps {
  readonly data: DataStack;
  readonly options: Options;
}

/** What can be deleted and deployed again without losing data. */
export class ComputeStack extends Stack {
  /** The registry's URL, with no trailing slash. */
  readonly url: string;
  readonly api: IRestApi;
  /** Carries an event for each change to the registry. */
  readonly eventBus: IEventBus;
  /** By their names in the topology. */
  readonly functions: ReadonlyMap<string, IFunction>;

  constructor(scope: Construct, id: string, { data, options, ...props }: ComputeStackProps) {
    super(scope, id, { description: "Weir's functions, API, queues and alarms", ...props });
    // An export could not be changed while this stack imported it, which would block upgrades of the data stack.
    CrossStackReferences.of(this).consume(ReferenceStrength.WEAK);

    const frontDoor = createFrontDoor(this, options);
    const resources: Resources = {
      ...createMessaging(this, options.namePrefix),
      tables: data.tables,
      secrets: data.secrets,
      namePrefix: options.namePrefix,
      settings: { 'mail.link.base': frontDoor.linkBase, ...options.settings },
    };

    const functions = Object.entries(FUNCTIONS).map(([name, spec]) => createFunction(this, name, spec, resources));
    addTriggers(functions, resources);
    for (const deployed of functions) if (deployed.spec.grants.reachesKafka) addKafkaAccess(deployed, options);
    this.functions = new Map(functions.map(({ name, lambda }) => [name, lambda]));
    addRoutes(frontDoor, this.functions);
    createAlarms(this, { ...resources, frontDoor, functions }, options.alarmTopicArn);
    paceDeployment(this);

    this.url = frontDoor.url;
    this.api = frontDoor.api;
    this.eventBus = resources.eventBus;
    this.#addOutputs(resources, frontDoor.mailApi && frontDoor.linkBase);
  }

  #addOutputs({ secrets, eventBus }: Resources, mailApiUrl: string | undefined): void {
    const readKey = `aws secretsmanager get-secret-value --region ${this.region} --secret-id ${secrets.admin_key.secretArn}`;
    new CfnOutput(this, 'Url', { value: this.url, description: 'The URL to give clients as schema.registry.url' });
    new CfnOutput(this, 'FirstKeyCommand', {
      value: `${readKey} --query SecretString --output text`,
      description: 'Prints the id and secret of the first administrator key',
    });
    new CfnOutput(this, 'EventBusName', { value: eventBus.eventBusName, description: "Carries Weir's events" });
    if (mailApiUrl) new CfnOutput(this, 'MailLinkUrl', { value: mailApiUrl, description: 'Serves only links in mail' });
  }
}
