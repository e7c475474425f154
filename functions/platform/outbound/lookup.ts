import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { type AddressPolicy, findAddressProblem } from './addresses.ts';
import { OutboundError } from './errors.ts';

/** Gives a host's IP addresses. */
export type Resolver = (host: string) => Promise<string[]>;

export const systemResolver: Resolver = async (host) =>
  (await lookup(host, { all: true })).map(({ address }) => address);

/** A socket's `lookup`. The socket dials only what this gives it, so no second answer from DNS can slip past. */
export function guardedLookup(policy: AddressPolicy, resolve = systemResolver): LookupFunction {
  async function allowedAddresses(host: string): Promise<[string, ...string[]]> {
    const addresses = await resolve(host);
    const [first, ...others] = addresses.filter((address) => findAddressProblem(address, policy) === undefined);
    if (first !== undefined) return [first, ...others];
    if (addresses[0] === undefined) throw new OutboundError('network', `${host} has no address.`, true);
    throw new OutboundError('address', `${host} resolves to ${findAddressProblem(addresses[0], policy)}.`, false);
  }

  return (host, { all }, done) => {
    allowedAddresses(host).then(
      (allowed) => {
        const entries = allowed.map((address) => ({ address, family: isIP(address) }));
        done(null, all ? entries : allowed[0], isIP(allowed[0]));
      },
      (error: Error) => done(error, []),
    );
  };
}
