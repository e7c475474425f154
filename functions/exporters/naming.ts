import {
  contextNamed,
  DEFAULT_CONTEXT,
  parseRelative,
  parseSubject,
  type Reference,
  type Subject,
  subjectIn,
} from '../registry/index.ts';
import type { Definition } from './exporter.ts';

export const PLACEHOLDER = '${subject}';

/** What an exporter's subjects are called at the destination. */
export class Naming {
  /** What goes before the source's context. Empty if nothing does. */
  readonly contextPrefix: string;
  readonly #flattens: boolean;
  readonly #aroundName: readonly string[];

  constructor({ contextType, context = '', subjectRenameFormat = PLACEHOLDER }: Definition, autoContext: string) {
    const prefix = { AUTO: `.${autoContext}`, CUSTOM: contextNamed(context), NONE: '', DEFAULT: '.' }[contextType];
    this.#flattens = prefix === DEFAULT_CONTEXT;
    this.contextPrefix = this.#flattens ? '' : prefix;
    this.#aroundName = subjectRenameFormat.split(PLACEHOLDER);
  }

  get changesNothing(): boolean {
    return !this.#flattens && this.contextPrefix === '' && !this.#renames;
  }

  subject({ context, name }: Subject): Subject {
    const kept = this.#flattens || context === DEFAULT_CONTEXT ? '' : context;
    return subjectIn(this.contextPrefix + kept || DEFAULT_CONTEXT, this.#aroundName.join(name));
  }

  /** Keeps the spelling wherever it still leads to the target, because it is part of the schema's guid. */
  reference(reference: Reference, from: Subject): Reference {
    const target = this.subject(parseRelative(reference.subject, from.context));
    if (parseRelative(reference.subject, this.subject(from).context).qualified === target.qualified) return reference;
    const isRelative = parseSubject(reference.subject).context === DEFAULT_CONTEXT;
    return { ...reference, subject: (isRelative ? subjectIn(DEFAULT_CONTEXT, target.name) : target).qualified };
  }

  /** Whether the name looks as if it has been through this exporter before. */
  hasMarked({ context, name }: Subject): boolean {
    if (this.contextPrefix !== '') return `${context}.`.includes(`${this.contextPrefix}.`);
    return this.#renames && this.#aroundName.every((part) => name.includes(part));
  }

  get #renames(): boolean {
    return this.#aroundName.join(PLACEHOLDER) !== PLACEHOLDER;
  }
}

/** What a subject was called where it came from, if an exporter put one name before its context. */
export function originalOf({ context, name }: Subject): Subject | undefined {
  if (context === DEFAULT_CONTEXT) return undefined;
  return subjectIn(context.replace(/^\.[^.]*/, '') || DEFAULT_CONTEXT, name);
}
