import { currentSettings } from '../../configs/index.ts';
import { type AddressPolicy, addressPolicyOf } from '../../platform/outbound/index.ts';
import type { Runtime } from '../../platform/runtime.ts';

/** Brokers and exporters live at private addresses, and only an operator can name them, so those need no setting. */
export async function clusterAddressPolicy(runtime: Runtime): Promise<AddressPolicy> {
  return { ...addressPolicyOf(await currentSettings(runtime)), private: true };
}
