/** In rising order: each role may do all that the ones before it may. */
export const ROLES = ['reader', 'writer', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface Caller {
  readonly keyId: string;
  readonly owner: string;
  readonly role: Role;
  /** When set, the caller may see and change only the subjects whose qualified names start so. */
  readonly subjectPrefix?: string;
}

export function hasRole(caller: Caller, role: Role): boolean {
  return ROLES.indexOf(caller.role) >= ROLES.indexOf(role);
}

/** An administrator of the whole deployment, as opposed to one of some subjects. */
export function isOperator(caller: Caller): boolean {
  return caller.role === 'admin' && caller.subjectPrefix === undefined;
}

/** `subject` is spelled as the registry's answers spell it: `orders`, or `:.eu:orders` outside the default context. */
export function maySee({ subjectPrefix }: Pick<Caller, 'subjectPrefix'>, subject: string): boolean {
  return subjectPrefix === undefined || subject.startsWith(subjectPrefix);
}
