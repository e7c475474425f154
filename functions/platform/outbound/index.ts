export { type AddressPolicy, addressPolicyOf, findAddressProblem, findUrlProblem } from './addresses.ts';
export { OutboundClient, type OutboundReply, type OutboundRequest, retryAfterMs } from './client.ts';
export { isRetryableStatus, OutboundError, type OutboundFailure } from './errors.ts';
export { guardedLookup, type Resolver } from './lookup.ts';
export { findTlsProblem, type TlsMaterial } from './tls.ts';
