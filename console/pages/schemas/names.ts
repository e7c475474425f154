import { path, type Query, withQuery } from '../../api/paths.ts';

export const DEFAULT_CONTEXT = '.';

/** `:.eu:orders` is `orders` in the context `.eu`. An empty name stands for the context itself. */
export function splitSubject(subject: string): { context: string; name: string } {
  const [, context = DEFAULT_CONTEXT, name = subject] = /^:(\.[^:]*):(.*)$/s.exec(subject) ?? [];
  return { context, name };
}

/** A reference that names no context means the one that it is written in. */
export function resolveReference(target: string, from: string): string {
  const { context, name } = splitSubject(target);
  const home = context === DEFAULT_CONTEXT ? splitSubject(from).context : context;
  return home === DEFAULT_CONTEXT ? name : `:${home}:${name}`;
}

export const contextLabel = (context: string): string => (context === DEFAULT_CONTEXT ? 'default' : context);

/** A browser resolves `.` and `..` in a path, so those two subjects are spelled with their context. */
export const addressOf = (subject: string): string => (/^\.\.?$/.test(subject) ? `:.:${subject}` : subject);

export function subjectHref(subject: string, tab = '', query: Query = {}): string {
  return withQuery(path`schemas/subjects/${addressOf(subject)}` + (tab && `/${tab}`), query);
}

/** The subjects in a context, or in any, that hold every word of a search in any letter case. */
export function searchSubjects(subjects: readonly string[], search: string, context = ''): string[] {
  const words = search.toLowerCase().split(/\s+/);
  return subjects.filter((subject) => {
    const lowered = subject.toLowerCase();
    return words.every((word) => lowered.includes(word)) && (!context || splitSubject(subject).context === context);
  });
}
