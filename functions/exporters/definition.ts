import { quote } from '../platform/http/index.ts';
import { contextNamed, GLOBAL_CONTEXT } from '../registry/index.ts';
import { refuse } from './errors.ts';
import { CONTEXT_TYPES, type Definition } from './exporter.ts';
import { PLACEHOLDER } from './naming.ts';
import { readSubjects } from './selection.ts';

const MAX_TEXT_LENGTH = 256;
const NAME = /^\w[\w.-]*$/;

/** A request's body. Each field has an error code of its own, so none is left to zod. */
export type Fields = Readonly<Partial<Record<keyof Definition | 'name' | 'config', unknown>>>;

export const DEFAULT_DEFINITION: Definition = { subjects: ['*'], contextType: 'AUTO' };

export const isValidName = (name: string): boolean => name.length <= MAX_TEXT_LENGTH && NAME.test(name);

export function readName(name: unknown): string {
  if (typeof name === 'string' && isValidName(name)) return name;
  throw refuse(
    'invalidName',
    `An exporter needs a name of up to ${MAX_TEXT_LENGTH} letters, digits, _, . and -, not starting with . or -.`,
  );
}

/** A field that is absent or null stays as it was. Empty text removes `context` or `subjectRenameFormat`. */
export function patchDefinition(before: Definition, fields: Fields): Definition {
  const contextType = readContextType(readText(fields, 'contextType') ?? before.contextType);
  const context = (readText(fields, 'context') ?? before.context) || undefined;
  const subjectRenameFormat = (readText(fields, 'subjectRenameFormat') ?? before.subjectRenameFormat) || undefined;
  const subjects = fields.subjects == null ? before.subjects : readSubjects(fields.subjects);

  if (contextType === 'CUSTOM') requireUsableContext(context);
  if (subjectRenameFormat?.replaceAll(PLACEHOLDER, '').includes('${')) {
    throw refuse('invalidConfig', `The only placeholder of subjectRenameFormat is ${PLACEHOLDER}.`);
  }
  return { subjects, contextType, context, subjectRenameFormat };
}

function readText(fields: Fields, field: keyof Definition): string | undefined {
  const value = fields[field];
  if (value == null) return undefined;
  if (typeof value === 'string' && value.length <= MAX_TEXT_LENGTH && !/[\p{Cc}\p{Cs}\\]/u.test(value)) return value;
  throw refuse(
    'invalidConfig',
    `${field} must be text of at most ${MAX_TEXT_LENGTH} characters, with no control character or backslash.`,
  );
}

function readContextType(text: string): Definition['contextType'] {
  const type = CONTEXT_TYPES.find((each) => each === text.toUpperCase());
  if (type) return type;
  throw refuse('invalidConfig', `contextType must be one of ${CONTEXT_TYPES.join(', ')}, not ${quote(text)}.`);
}

function requireUsableContext(context: string | undefined): void {
  if (context === undefined) throw refuse('invalidConfig', 'The contextType CUSTOM needs a context.');
  const name = contextNamed(context);
  if (/[:*\s]/.test(name) || name === GLOBAL_CONTEXT) {
    throw refuse('invalidConfig', `${quote(context)} cannot be the name of a context.`);
  }
}
