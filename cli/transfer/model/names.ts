export const DEFAULT_CONTEXT = '.';
const GLOBAL_CONTEXT = '.__GLOBAL';

/** A scope is a subject, or a whole context, which is spelled as a subject with no name. */
export const scopeOf = (context: string): string => qualify(context, '');
export const DEFAULT_SCOPE = scopeOf(DEFAULT_CONTEXT);
/** Holds the config and mode that every context inherits. */
export const GLOBAL_SCOPE = scopeOf(GLOBAL_CONTEXT);

export const isRootScope = (scope: string): boolean => scope === DEFAULT_SCOPE || scope === GLOBAL_SCOPE;

export function split(subject: string): { context: string; name: string } {
  const [, context = DEFAULT_CONTEXT, name = subject] = /^:(\.[^:]*):?(.*)$/s.exec(subject) ?? [];
  return { context, name };
}

export const contextOf = (subject: string): string => split(subject).context;

/** As a registry's answers spell it. */
export function qualify(context: string, name: string): string {
  return context === DEFAULT_CONTEXT && name !== '' && !name.startsWith(':.') ? name : `:${context}:${name}`;
}

/** The subject that a reference written in `from` names. */
export function resolve(written: string, from: string): string {
  const { context, name } = split(written);
  return qualify(context === DEFAULT_CONTEXT ? contextOf(from) : context, name);
}

/** Takes `eu`, `.eu` and `:.eu:`. */
export const parseContext = (text: string): string => `.${text.replace(/^:?\.?|:$/g, '')}`;

export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** A registry's text, made safe for a terminal. */
export function quote(text: string): string {
  return `'${text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
