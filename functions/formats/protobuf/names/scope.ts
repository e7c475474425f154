import { type Budget } from '../../budget.ts';
import { type Dependency, InvalidSchemaError } from '../../format.ts';
import type { Enum, Field, Message, ProtoFile } from '../ast.ts';
import { budgetOf, MAX_FULL_NAME_LENGTH, MAX_TOTAL_NAME_LENGTH } from '../limits.ts';
import type { MapTypes } from '../maps.ts';
import { excerpt } from '../strings.ts';

/** The file that a declaration is in. */
export interface Origin {
  readonly file: ProtoFile;
  /** The import path. Absent for the schema's own file. */
  readonly path?: string;
  /** Present when the schema refers to the file directly. */
  readonly reference?: Dependency;
}

interface Declared {
  readonly scope: Scope;
  readonly origin: Origin;
}

export interface MessageType extends Declared {
  readonly kind: 'message';
  readonly message: Message;
  readonly map: MapTypes | undefined;
}

export interface EnumType extends Declared {
  readonly kind: 'enum';
  readonly enum: Enum;
}

export type NamedType = MessageType | EnumType;

export interface Extension {
  readonly scope: Scope;
  readonly field: Field;
}

/** One name in the tree of packages, types and extension fields. */
export class Scope {
  readonly parent: Scope | undefined;
  /** Without a leading dot. Empty for the root. */
  readonly fullName: string;
  /** With a leading dot. */
  readonly absoluteName: string;
  type: NamedType | undefined;
  extension: Extension | undefined;
  readonly #budget: Budget;
  #children: Map<string, Scope> | undefined;
  #populate: (() => void) | undefined;

  constructor(parent?: Scope, name = '') {
    this.parent = parent;
    this.fullName = qualified(parent?.fullName, name);
    this.absoluteName = `.${this.fullName}`;
    this.#budget = parent
      ? parent.#budget
      : budgetOf(MAX_TOTAL_NAME_LENGTH, 'The full names of the types have too many characters in all');
    this.#budget.spend(this.fullName.length);
    if (this.fullName.length > MAX_FULL_NAME_LENGTH) {
      throw new InvalidSchemaError(`The full name of ${excerpt(name)} is over ${MAX_FULL_NAME_LENGTH} characters long`);
    }
  }

  /** Puts off declaring this scope's contents until something looks inside it. */
  populateLazily(populate: () => void): void {
    this.#populate = populate;
  }

  child(name: string): Scope | undefined {
    const populate = this.#populate;
    this.#populate = undefined;
    populate?.();
    return this.#children?.get(name);
  }

  /** The scope with this name, dotted or not, which is created if need be. */
  enter(name: string): Scope {
    const parts = name.split('.').filter((part) => part !== '');
    return parts.reduce<Scope>((scope, part) => scope.child(part) ?? scope.#add(part), this);
  }

  #add(name: string): Scope {
    const child = new Scope(this, name);
    (this.#children ??= new Map()).set(name, child);
    return child;
  }
}

export function qualified(prefix: string | undefined, name: string): string {
  return prefix ? `${prefix}.${name}` : name;
}
