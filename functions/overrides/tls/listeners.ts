import type { Override, Wish } from '../../configs/index.ts';
import type { Cluster, ConfigEntry } from '../../kafka/index.ts';
import { HIDDEN } from '../../vault/index.ts';
import { findSetting } from '../catalogue/names.ts';
import { valuesFrom } from '../entity.ts';
import { staticOverrides } from '../statics.ts';
import { invalidConfig } from '../write/rules.ts';
import { findStoreProblem, STORE_SETTINGS, type Stores } from './stores.ts';

const STORE_NAMES: readonly string[] = Object.values(STORE_SETTINGS);

export interface BrokerState {
  readonly cluster: Cluster;
  readonly own: ReadonlyMap<string, Override>;
  readonly live?: readonly ConfigEntry[];
  readonly reveal: (override: Override) => Promise<string | undefined>;
}

/** By name. An override with no secret behind `[hidden]` is one that only the broker has. */
type Values = Map<string, Override>;

/** Refuses PEM stores that would cut a listener off from its clients, or a broker from the others. */
export async function checkListeners(wishes: readonly Wish[], broker: BrokerState): Promise<void> {
  const listeners = new Set(
    wishes.flatMap(({ name }) => {
      const { definition, listener } = findSetting('broker', name) ?? {};
      return listener !== undefined && STORE_NAMES.includes(definition?.name ?? '') ? listener : [];
    }),
  );
  if (listeners.size === 0) return;

  const statics = staticValues(broker);
  const dynamic = dynamicValues(broker);
  const before = new Map([...statics, ...dynamic]);
  for (const { name, value } of wishes) {
    if (value === null) dynamic.delete(name);
    else if (value !== HIDDEN) dynamic.set(name, { value });
  }
  const after = new Map([...statics, ...dynamic]);

  const interBroker = before.get('inter.broker.listener.name') ?? before.get('security.inter.broker.protocol');
  for (const listener of listeners) {
    const isInterBroker = listener === (interBroker?.value.trim().toLowerCase() ?? 'plaintext');
    const [was, willBe] = await Promise.all([storesOf(listener, before, broker), storesOf(listener, after, broker)]);
    const problem = findStoreProblem(was, willBe, isInterBroker);
    if (problem) throw invalidConfig(`The stores of the listener ${listener} cannot be changed: ${problem}.`);
  }
}

function staticValues({ cluster, live }: BrokerState): Values {
  const told = staticOverrides(cluster);
  return live ? confirmed(told, valuesFrom(live, 'STATIC_BROKER_CONFIG').values()) : told;
}

function dynamicValues({ own, live }: BrokerState): Values {
  return live ? confirmed(own, valuesFrom(live, 'DYNAMIC_BROKER_CONFIG').values()) : new Map(own);
}

/** The broker says which names have values. It never gives a password, so for those Weir's copy has to serve. */
function confirmed(known: ReadonlyMap<string, Override>, real: Iterable<Pick<ConfigEntry, 'name' | 'value'>>): Values {
  return new Map(
    [...real].map(({ name, value }) => [name, value === null ? (known.get(name) ?? { value: HIDDEN }) : { value }]),
  );
}

async function storesOf(listener: string, values: Values, { reveal }: BrokerState): Promise<Stores> {
  const parts = Object.entries(STORE_SETTINGS).map(
    async ([part, name]): Promise<[string, string | null | undefined]> => {
      const given = values.get(`listener.name.${listener}.${name}`) ?? values.get(name);
      const text = given && ((await reveal(given)) ?? null);
      // A config provider's reference, which only the broker can look up.
      return [part, text?.trim().startsWith('${') ? null : text];
    },
  );
  return Object.fromEntries(await Promise.all(parts));
}
