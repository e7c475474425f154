import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { STORED_FORMAT } from '../../functions/platform/stored-format.ts';
import { connectToDynamo, type DynamoEndpoint, openEmbeddedDynamo } from '../dynamodb/index.ts';
import { Clock } from './clock.ts';
import { readJsonIfPresent, writeAtomically } from './files.ts';
import { reportingFullDisk } from './full-disk.ts';
import { Mailbox } from './mailbox.ts';
import { type InTurn, takingTurns } from './turns.ts';

export interface DataFolder {
  readonly dynamo: DynamoEndpoint;
  readonly clock: Clock;
  readonly mailbox: Mailbox;
  /** Runs a move of the clock while no instance with the same tables runs one. */
  readonly inTurn: InTurn;
}

export interface DataOptions {
  readonly dataFolder: string;
  /** Freezes the clock at this time, or at a later one that the folder has already reached. */
  readonly frozenAt?: number;
  /** Keeps the tables there instead of in the folder. */
  readonly dynamoEndpoint?: string;
}

export async function openDataFolder({ dataFolder, frozenAt, dynamoEndpoint }: DataOptions): Promise<DataFolder> {
  mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
  checkFormat(join(dataFolder, 'format.json'));

  // The database comes first: its lock keeps a second process from touching the clock.
  let now = Date.now;
  const dynamo = dynamoEndpoint
    ? connectToDynamo(dynamoEndpoint)
    : reportingFullDisk(await openEmbeddedDynamo({ folder: join(dataFolder, 'dynamodb'), now: () => now() }));
  try {
    const clock = new Clock(join(dataFolder, 'clock.json'), frozenAt);
    now = clock.now;
    const inTurn: InTurn = dynamoEndpoint ? takingTurns(dynamo) : (work) => work();
    return { dynamo, clock, mailbox: new Mailbox(join(dataFolder, 'mail')), inTurn };
  } catch (error) {
    await dynamo.close();
    throw error;
  }
}

function checkFormat(path: string): void {
  const found = readJsonIfPresent<{ version: number }>(path);
  if (found && found.version > STORED_FORMAT) throw new Error(`${path} is from a newer Weir. Upgrade to open it.`);
  if (found?.version !== STORED_FORMAT) writeAtomically(path, JSON.stringify({ version: STORED_FORMAT }));
}
