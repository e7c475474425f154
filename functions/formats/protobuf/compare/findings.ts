import type { CompatibilityOptions, Finding } from '../../format.ts';

export type Direction = CompatibilityOptions['direction'];

/** A property of the schema that wrote the data, and the same property of the schema that must read it. */
export interface Sides<T> {
  readonly writer: T;
  readonly reader: T;
}

export type TypeErrorType = 'FIELD_KIND_CHANGED' | 'FIELD_SCALAR_KIND_CHANGED' | 'FIELD_NAMED_TYPE_CHANGED';

/** How many fields a finding names before it just counts them. */
const MAX_LISTED = 10;

/**
 * Words findings. The check runs from writer to reader, but people think from the old schema to the new, so going
 * forward a message that the reader lacks is one that was *added*. The error types keep Confluent's direction.
 */
export class Wording {
  readonly #isBackward: boolean;

  constructor(direction: Direction) {
    this.#isBackward = direction === 'backward';
  }

  packageChanged(packages: Sides<string | undefined>): Finding {
    const [before, after] = this.#inOrder(packages);
    return {
      errorType: 'PACKAGE_CHANGED',
      path: '#/',
      change: `the package changed from ${before ?? 'none'} to ${after ?? 'none'}`,
      fix: before === undefined ? 'remove the package line' : `keep the package ${before}`,
    };
  }

  messageMissing(path: string, message: string): Finding {
    const wording = this.#isBackward
      ? { change: `message ${message} was removed`, fix: `keep ${message}, and mark it deprecated if it is unused` }
      : {
          change: `message ${message} was added`,
          fix: `declare ${message} in a schema of its own and import it, or use BACKWARD compatibility`,
        };
    return { errorType: 'MESSAGE_REMOVED', path, ...wording };
  }

  /** `what` is the field, or the keys or values of a map. */
  typeChanged(errorType: TypeErrorType, path: string, what: string, types: Sides<string>): Finding {
    const [before, after] = this.#inOrder(types);
    const fix = `keep the type ${before}, and add a field with a new number for ${after}`;
    return { errorType, path, change: `the type of ${what} changed from ${before} to ${after}`, fix };
  }

  importedTypeChanged(path: string, field: string, type: string): Finding {
    return {
      errorType: 'FIELD_NAMED_TYPE_CHANGED',
      path,
      change: `the definition of ${type}, the type of field ${field}, changed incompatibly`,
      fix: `refer to the earlier definition of ${type}, or fix the findings about it`,
    };
  }

  labelChanged(path: string, field: string, labels: Sides<string>): Finding {
    const [before, after] = this.#inOrder(labels);
    return {
      errorType: 'FIELD_NUMERIC_LABEL_CHANGED',
      path,
      change: `field ${field} changed from ${before} to ${after}`,
      fix: `keep ${field} ${before}${after === 'required' ? '' : `, and give a new ${after} field its own number`}`,
    };
  }

  /** `oneof` is where the other side has the field, if it has. */
  requiredOnOneSide(side: keyof Sides<unknown>, path: string, field: string, oneof?: string): Finding {
    const errorType = side === 'reader' ? 'REQUIRED_FIELD_ADDED' : 'REQUIRED_FIELD_REMOVED';
    const isNew = (side === 'reader') === this.#isBackward;
    if (isNew) {
      const change =
        oneof === undefined
          ? `required field ${field} was added`
          : `field ${field} left oneof ${oneof} and became required`;
      return { errorType, path, change, fix: `make ${field} optional` };
    }
    const change = `required field ${field} was ${oneof === undefined ? 'removed' : `moved into oneof ${oneof}`}`;
    return { errorType, path, change, fix: `keep ${field} as a required field, with its number` };
  }

  oneofMemberMissing(path: string, field: string, oneof: string): Finding {
    const wording = this.#isBackward
      ? { change: `field ${field} was removed from oneof ${oneof}`, fix: `keep ${field} in ${oneof}, with its number` }
      : {
          change: `field ${field} was added to oneof ${oneof}`,
          fix: `declare ${field} outside ${oneof}, or use BACKWARD compatibility`,
        };
    return { errorType: 'ONEOF_FIELD_REMOVED', path, ...wording };
  }

  /** `fields` are plain for the writer, and in the oneof for the reader. */
  movedToOneof(path: string, fields: readonly string[], oneof: string): Finding {
    const isSeveral = fields.length > 1;
    const errorType = isSeveral ? 'MULTIPLE_FIELDS_MOVED_TO_ONEOF' : 'FIELD_MOVED_TO_EXISTING_ONEOF';
    const names = listed(fields);
    const moved = isSeveral ? `fields ${names} were moved` : `field ${names} was moved`;
    if (!this.#isBackward) {
      return { errorType, path, change: `${moved} out of oneof ${oneof}`, fix: `keep ${names} in ${oneof}` };
    }
    const fix = `keep ${names} outside ${oneof}; a field can only move into a oneof whose other members are new`;
    return { errorType, path, change: `${moved} into oneof ${oneof}`, fix };
  }

  /** The side that belongs to the new schema. */
  newer<T>(sides: Sides<T>): T {
    return this.#inOrder(sides)[1];
  }

  #inOrder<T>({ writer, reader }: Sides<T>): [before: T, after: T] {
    return this.#isBackward ? [writer, reader] : [reader, writer];
  }
}

function listed(names: readonly string[]): string {
  const shown =
    names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED), `${names.length - MAX_LISTED} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}
