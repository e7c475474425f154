export { HIDDEN, keepIfHidden } from './hidden.ts';
export { MAX_SECRET_BYTES, UnreadableSecretError, type Vault, vaultOf } from './vault.ts';
