import type { Write } from '../platform/dynamodb/index.ts';
import { HttpError } from '../platform/http/errors.ts';
import { oncePerRuntime, type Runtime } from '../platform/runtime.ts';
import { seal, type VaultKey } from './cipher.ts';
import { Keyring, openWith } from './keyring.ts';
import { SealedStore } from './store.ts';

const MAX_SECRET_BYTES = 256 * 1024;
/** A name is a sort key. */
const MAX_NAME_BYTES = 1024;

/** The encoder secret does not open a stored value. Retrying is no use until an operator acts. */
export class UnreadableSecretError extends Error {
  override readonly name = 'UnreadableSecretError';

  constructor() {
    super(
      'The encoder secret does not decrypt the stored credentials. ' +
        'Give the secret that they were stored with as the old secret, or enter them again.',
    );
  }
}

/**
 * Holds every value that Weir encrypts, by a name that starts with its owner's, such as `exporter/ID`.
 * @example await transact(runtime, [table.toPut(row), await vaultOf(runtime).toPut(`exporter/${id}`, password)]);
 */
class Vault {
  readonly #keyring: Keyring;
  readonly #store: SealedStore;

  constructor(runtime: Runtime) {
    this.#keyring = new Keyring(runtime);
    this.#store = new SealedStore(runtime);
  }

  /** Throws `UnreadableSecretError` rather than pass a value off as absent. */
  async read(name: string): Promise<string | undefined> {
    const sealed = await this.#store.get(name);
    if (!sealed) return undefined;
    // Another instance may already have written with a secret that this one has not seen.
    const value =
      openWith(await this.#keyring.cached(), name, sealed) ?? openWith(await this.#keyring.fresh(), name, sealed);
    if (value === undefined) throw new UnreadableSecretError();
    return value;
  }

  async toPut(name: string, value: string): Promise<Write> {
    return this.#toSeal(await this.#keyToWriteWith(), name, value);
  }

  /** Values by name. It reads the encoder secret once for them all. */
  async toPutAll(values: ReadonlyMap<string, string>): Promise<Write[]> {
    if (values.size === 0) return [];
    const key = await this.#keyToWriteWith();
    return [...values].map(([name, value]) => this.#toSeal(key, name, value));
  }

  toDelete(name: string): Write {
    return this.#store.toDelete(name);
  }

  /** Never the cached key, which a rotation may have retired since. */
  async #keyToWriteWith(): Promise<VaultKey> {
    return (await this.#keyring.fresh()).current;
  }

  #toSeal(key: VaultKey, name: string, value: string): Write {
    if (Buffer.byteLength(value) > MAX_SECRET_BYTES) {
      throw new HttpError(422, `Credentials must have at most ${MAX_SECRET_BYTES} bytes in all.`);
    }
    if (Buffer.byteLength(name) > MAX_NAME_BYTES) {
      throw new HttpError(
        422,
        `The name of a secret is too long: with its owner's, it may have ${MAX_NAME_BYTES} bytes.`,
      );
    }
    return this.#store.toPut(name, seal(key, name, value));
  }
}

export const vaultOf = oncePerRuntime((runtime) => new Vault(runtime));
