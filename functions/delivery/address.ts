import { domainToASCII } from 'node:url';

export const MAX_ADDRESS_LENGTH = 254;
const MAX_LOCAL_PART_LENGTH = 64;

const ATOM = /^[\w!#$%&'*+/=?^`{|}~-]+$/;
const LABEL = /^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/;
/** The URL parser would silently drop or decode anything else, such as a line break or `%41`. */
const DOMAIN_CHARACTERS = /^[\p{L}\p{M}\p{N}.-]+$/u;

/** The address as SES takes it, its domain in Punycode. Gives nothing for one to which SES cannot deliver. */
export function toAsciiAddress(text: string): string | undefined {
  const [local = '', givenDomain = '', ...rest] = text.split('@', 3);
  if (text.length > MAX_ADDRESS_LENGTH || rest.length > 0 || !DOMAIN_CHARACTERS.test(givenDomain)) return undefined;
  if (local.length > MAX_LOCAL_PART_LENGTH || !local.split('.').every((atom) => ATOM.test(atom))) return undefined;

  const domain = domainToASCII(givenDomain);
  const labels = domain.split('.');
  const isHostName = labels.length > 1 && labels.every((label) => LABEL.test(label)) && !/\.\d+$/.test(domain);
  const address = `${local}@${domain}`;
  return isHostName && address.length <= MAX_ADDRESS_LENGTH ? address : undefined;
}
