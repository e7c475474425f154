import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { type Caller, hasRole, isOperator, type Role } from '../../functions/platform/caller.ts';

export const SELF_PATH = '/weir/v1/keys/self';

/** A role, or `operator`: an administrator with no subject prefix. */
export type Need = Role | 'operator';

export const CallerContext = createContext<Caller>({ keyId: '', owner: '', role: 'reader' });

export const useCaller = (): Caller => useContext(CallerContext);

export function may(caller: Caller, need: Need): boolean {
  return need === 'operator' ? isOperator(caller) : hasRole(caller, need);
}

/** Decides only what is shown. The API does the refusing. */
export const useMay = (need: Need): boolean => may(useCaller(), need);
