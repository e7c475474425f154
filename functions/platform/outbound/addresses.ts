import { BlockList, isIP } from 'node:net';
import { lazy } from '../lazy.ts';

/** Which addresses may be dialled beside public ones. Link-local and metadata addresses never may. */
export interface AddressPolicy {
  readonly loopback: boolean;
  readonly private: boolean;
}

export type AddressKind = 'public' | 'private' | 'loopback' | 'forbidden';

const LOOPBACK = ranges(['127.0.0.0/8', '::1/128']);

const PRIVATE = ranges([
  '10.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '100.64.0.0/10',
  '198.18.0.0/15',
  'fc00::/7',
  'fec0::/10',
]);

const FORBIDDEN = ranges([
  // Link-local, which holds most clouds' metadata services, and then the services that lie elsewhere.
  '169.254.0.0/16',
  'fe80::/10',
  'fd00:ec2::/32',
  'fd20:ce::/32',
  '100.100.100.200/32',
  '168.63.129.16/32',
  '192.0.0.0/24',
  // Unspecified, which reaches this host; multicast, reserved and broadcast.
  '0.0.0.0/8',
  '224.0.0.0/3',
  'ff00::/8',
  // Obsolete or site-specific ways to wrap an IPv4 address.
  '::/96',
  '::ffff:0:0:0/96',
  '2001::/32',
  '2002::/16',
  '64:ff9b:1::/48',
]);

function ranges(blocks: readonly string[]): () => BlockList {
  return lazy(() => blockListOf(blocks));
}

/** An IPv4 range also covers its mapped form, which `BlockList` sees through, and its NAT64 form. */
function blockListOf(blocks: readonly string[]): BlockList {
  const list = new BlockList();
  for (const [network = '', bits] of blocks.map((block) => block.split('/'))) {
    if (isIP(network) === 6) list.addSubnet(network, Number(bits), 'ipv6');
    else {
      list.addSubnet(network, Number(bits), 'ipv4');
      list.addSubnet(`64:ff9b::${network}`, 96 + Number(bits), 'ipv6');
    }
  }
  return list;
}

/** Whatever is not a plain IP address, one with a zone included, is forbidden. */
export function kindOfAddress(address: string): AddressKind {
  const version = isIP(address);
  if (version === 0 || address.includes('%')) return 'forbidden';
  const isIn = (list: () => BlockList): boolean => list().check(address, version === 4 ? 'ipv4' : 'ipv6');
  if (isIn(LOOPBACK)) return 'loopback';
  if (isIn(FORBIDDEN)) return 'forbidden';
  return isIn(PRIVATE) ? 'private' : 'public';
}

/** Completes the sentence "The host is …" for an address that may not be dialled. */
export function findAddressProblem(address: string, policy: AddressPolicy): string | undefined {
  const kind = kindOfAddress(address);
  if (kind === 'forbidden') return 'a link-local, metadata or reserved address, which Weir never calls';
  if (kind === 'public' || policy[kind]) return undefined;
  return `a ${kind} address, which Weir calls only when the setting outbound.allow.${kind} is true`;
}

export function addressPolicyOf(settings: {
  readonly 'outbound.allow.loopback': boolean;
  readonly 'outbound.allow.private': boolean;
}): AddressPolicy {
  return { loopback: settings['outbound.allow.loopback'], private: settings['outbound.allow.private'] };
}

const MAX_URL_LENGTH = 4096;

/**
 * Completes the sentence "The URL …" for one that cannot be called, without quoting it. A host name passes here: it
 * is judged by its addresses each time it is dialled.
 */
export function findUrlProblem(text: string, policy: AddressPolicy): string | undefined {
  if (text.length > MAX_URL_LENGTH) return `must have at most ${MAX_URL_LENGTH} characters`;
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return 'must be an http or https URL';
  // The parser has turned octal, hexadecimal and short spellings of an address into the usual one.
  const host = new URL(text).hostname.replace(/^\[(.*)\]$/, '$1');
  const problem = isIP(host) === 0 ? undefined : findAddressProblem(host, policy);
  return problem && `names ${problem}`;
}
