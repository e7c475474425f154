export { HIDDEN, keepIfHidden } from './hidden.ts';
export { UnreadableSecretError, vaultOf } from './vault.ts';
