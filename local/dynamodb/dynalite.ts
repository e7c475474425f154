import Module from 'node:module';
import type { Modules } from './dynalite-internals.d.ts';

// Resolved at run time from dynalite's own folder, so a bundle needs only dynalite installed beside it.
const requireInDynalite = Module.createRequire(Module.createRequire(import.meta.url).resolve('dynalite'));

export function load<Name extends keyof Modules>(name: Name): Modules[Name] {
  return requireInDynalite(name) as Modules[Name];
}

export const helpers = load('./db');
export const validations = load('./validations');
