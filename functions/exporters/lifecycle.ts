import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { currentSettings } from '../configs/index.ts';
import { backOff } from '../platform/async.ts';
import type { Caller } from '../platform/caller.ts';
import { HttpError, quote } from '../platform/http/index.ts';
import { addressPolicyOf } from '../platform/outbound/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { UnreadableSecretError } from '../vault/index.ts';
import { type Config, invalidConfig, parseConfig, patchConfig } from './config.ts';
import { connectionOf } from './connection.ts';
import { readConfig, toDeleteConfig, toStoreConfig } from './credentials.ts';
import { DEFAULT_DEFINITION, type Fields, isValidName, patchDefinition, readName } from './definition.ts';
import { refuse } from './errors.ts';
import { type Definition, type Exporter, isVisibleTo, NO_PROGRESS, stateOf } from './exporter.ts';
import { Ledger } from './ledger.ts';
import { Naming } from './naming.ts';
import { requireWithinPrefix } from './selection.ts';
import { ExporterStore } from './store.ts';

const COMMAND_ATTEMPTS = 10;
/** A small registry starts within this time, so a script can pause an exporter that it has just created. */
const START_CHECKS = 15;
const START_CHECK_MS = 100;

/** The commands on exporters. Each only changes what is stored; the worker does the rest. */
export class Lifecycle {
  readonly #runtime: Runtime;
  readonly #store: ExporterStore;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#store = new ExporterStore(runtime);
  }

  async list(caller: Caller): Promise<Exporter[]> {
    return (await this.#store.list()).filter((exporter) => isVisibleTo(caller, exporter));
  }

  async get(caller: Caller, name: string): Promise<Exporter> {
    const exporter = isValidName(name) ? await this.#store.find(name) : undefined;
    if (exporter && isVisibleTo(caller, exporter)) return exporter;
    throw refuse('notFound', `Exporter ${quote(name)} was not found.`);
  }

  async create({ keyId, subjectPrefix }: Caller, fields: Fields): Promise<string> {
    const name = readName(fields.name);
    const config = patchConfig(new Map(), fields.config);
    const definition = patchDefinition(DEFAULT_DEFINITION, fields);
    await this.#requireUsable(definition, config, subjectPrefix);

    const id = randomUUID();
    const { shownConfig, write } = await toStoreConfig(this.#runtime, id, config);
    const identity = { id, name, keyId, subjectPrefix, autoContext: await this.#store.autoContext() };
    const exporter = { ...identity, ...NO_PROGRESS, definition, shownConfig, paused: false, revision: id };
    const limit = (await currentSettings(this.#runtime))['exporter.max.exporters'];

    const outcome = await this.#store.create(exporter, limit, [write]);
    if (outcome === 'exists') throw refuse('exists', `Exporter ${quote(name)} already exists.`);
    if (outcome === 'full') {
      throw refuse('tooMany', `There may be ${limit} exporters. Delete one, or raise exporter.max.exporters.`);
    }
    return name;
  }

  update(caller: Caller, name: string, fields: Fields): Promise<void> {
    return this.#command(caller, name, async (exporter) => {
      requirePaused(exporter, 'changed');
      const definition = patchDefinition(exporter.definition, fields);
      const config = patchConfig(await this.#storedConfig(exporter), fields.config ?? {});
      await this.#requireUsable(definition, config, exporter.subjectPrefix);
      const { shownConfig, write } = await toStoreConfig(this.#runtime, exporter.id, config);
      return this.#store.change(exporter, { definition, shownConfig }, [write]);
    });
  }

  /** A start that is going well is left to finish, unless `force` is given. One that is failing may never finish. */
  async pause(caller: Caller, name: string, force: boolean): Promise<void> {
    const mustWait = (exporter: Exporter): boolean => !force && stateOf(exporter) === 'STARTING' && !exporter.trace;
    for (let checks = 0; mustWait(await this.get(caller, name)); checks += 1) {
      if (checks === START_CHECKS) {
        throw refuse('starting', `Exporter ${quote(name)} is starting. Wait until it runs, or pause it with force.`);
      }
      await sleep(START_CHECK_MS);
    }
    await this.#command(caller, name, async (exporter) => {
      return exporter.paused || this.#store.change(exporter, { paused: true, trace: '', failingSince: null });
    });
  }

  resume(caller: Caller, name: string): Promise<void> {
    return this.#command(caller, name, (exporter) => {
      if (!exporter.paused) throw refuse('running', `Exporter ${quote(name)} is not paused.`);
      return this.#store.change(exporter, { paused: false, trace: '', failingSince: null });
    });
  }

  reset(caller: Caller, name: string): Promise<void> {
    return this.#command(caller, name, (exporter) => this.#store.change(requirePaused(exporter, 'reset'), NO_PROGRESS));
  }

  delete(caller: Caller, name: string): Promise<void> {
    return this.#command(caller, name, async (exporter) => {
      requirePaused(exporter, 'deleted');
      const isDeleted = await this.#store.delete(exporter, [toDeleteConfig(this.#runtime, exporter.id)]);
      if (isDeleted) await new Ledger(this.#runtime, exporter.id).clear();
      return isDeleted;
    });
  }

  /** `attempt` gives false when another command came between its read and its write. */
  async #command(caller: Caller, name: string, attempt: (exporter: Exporter) => Promise<boolean>): Promise<void> {
    for (let losses = 0; losses < COMMAND_ATTEMPTS; losses += 1) {
      if (await attempt(await this.get(caller, name))) return;
      await backOff(losses);
    }
    throw new HttpError(503, 'The exporter is busy with other commands. Nothing was changed; try again.');
  }

  /** Credentials that cannot be decrypted stay `[hidden]`, so the update succeeds only if it replaces them. */
  async #storedConfig(exporter: Exporter): Promise<Config> {
    try {
      return await readConfig(this.#runtime, exporter);
    } catch (error) {
      if (error instanceof UnreadableSecretError) return parseConfig(exporter.shownConfig);
      throw error;
    }
  }

  async #requireUsable(definition: Definition, config: Config, subjectPrefix: string | undefined): Promise<void> {
    requireWithinPrefix(definition.subjects, subjectPrefix);
    const connection = connectionOf(config, addressPolicyOf(await currentSettings(this.#runtime)));
    if (connection === 'local' && new Naming(definition, 'auto').changesNothing) {
      throw invalidConfig('With local:/// and the contextType NONE, each subject would be copied onto itself.');
    }
  }
}

function requirePaused(exporter: Exporter, verb: string): Exporter {
  if (exporter.paused) return exporter;
  throw refuse('notPaused', `Exporter ${quote(exporter.name)} must be paused before it is ${verb}.`);
}
