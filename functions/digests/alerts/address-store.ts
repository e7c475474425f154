import { expression, ITEM_IS_NEW, type Key, Table, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';

/** Where a mail address stands. One item for all owners is what keeps two of them from both confirming it. */
export interface AddressState {
  /** Not named `address`, which would put the item in the index of alerts. */
  readonly mailbox: string;
  readonly confirmedBy?: string;
  /** Rises at each confirmation and unsubscription, which voids the confirmation links sent before. */
  readonly generation: number;
  /** When a confirmation was last asked for, while none has been given. */
  readonly askedAt?: number;
  readonly revision: number;
}

const addressKey = (address: string): Key => ({ pk: `address#${address}`, sk: 'state' });
const unknownAddress = (mailbox: string): AddressState => ({ mailbox, generation: 0, revision: 0 });

/** Names a confirmation to the outbox, which drops the mail that relies on it once it is withdrawn. */
export const consentOf = ({ mailbox, generation }: AddressState): string => `digests#${mailbox}#${generation}`;

export class AddressStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'alerts');
  }

  async find(address: string): Promise<AddressState> {
    return (await this.#table.get<AddressState>(addressKey(address))) ?? unknownAddress(address);
  }

  /** Reads them all at once, and gives a way to look each up. */
  async findAll(addresses: readonly string[]): Promise<(address: string) => AddressState> {
    const found = await this.#table.getMany<AddressState>([...new Set(addresses)].map(addressKey));
    const states = new Map(found.map((state) => [state.mailbox, state]));
    return (address) => states.get(address) ?? unknownAddress(address);
  }

  toMarkAsked(state: AddressState, askedAt: number): Write {
    return this.#toChange(state, { generation: state.generation, askedAt });
  }

  toConfirm(state: AddressState, confirmedBy: string): Write {
    return this.#toChange(state, { generation: state.generation + 1, confirmedBy });
  }

  toUnsubscribe(state: AddressState): Write {
    return this.#toChange(state, { generation: state.generation + 1, askedAt: state.askedAt });
  }

  #toChange({ mailbox, revision }: AddressState, next: Omit<AddressState, 'mailbox' | 'revision'>): Write {
    const unchanged = expression`${ITEM_IS_NEW} OR #revision = ${revision}`;
    return this.#table.toPut({ ...next, mailbox, revision: revision + 1, ...addressKey(mailbox) }, unchanged);
  }
}
