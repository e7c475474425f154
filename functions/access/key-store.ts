import { createHash } from 'node:crypto';
import type { Role } from '../platform/caller.ts';
import { expression, ITEM_EXISTS, type Key, succeeds, Table } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';

export const KEY_ID_PATTERN = /^[^\s:\p{C}]{1,128}$/u;

export interface ApiKey {
  readonly id: string;
  readonly owner: string;
  readonly role: Role;
  readonly subjectPrefix?: string;
  readonly secretHash: string;
  readonly createdAt: number;
  readonly createdBy: string;
  /** A revoked key is kept, so that a redeploy cannot bring it back. */
  readonly revokedAt?: number;
}

/** Secrets are long and random, so a fast hash is as strong as a slow one. */
export function hashSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

const PARTITION = 'key';
const keyOf = (id: string): Key => ({ pk: PARTITION, sk: id });

export class KeyStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'keys');
  }

  async find(id: string): Promise<ApiKey | undefined> {
    return KEY_ID_PATTERN.test(id) ? this.#table.get<ApiKey>(keyOf(id)) : undefined;
  }

  async listActive(): Promise<ApiKey[]> {
    const keys = await this.#table.list<ApiKey>({ where: expression`#pk = ${PARTITION}` });
    return keys.filter(({ revokedAt }) => revokedAt === undefined);
  }

  async save(key: ApiKey): Promise<void> {
    await this.#table.put({ ...key, ...keyOf(key.id) });
  }

  async revoke(id: string, now: number): Promise<void> {
    await succeeds(this.#table.update(keyOf(id), expression`SET #revokedAt = ${now}`, ITEM_EXISTS));
  }
}
