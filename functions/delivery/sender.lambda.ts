import type { Runtime } from '../platform/runtime.ts';
import { Shift } from './shift.ts';
import { createSender, type SenderHandler } from './wake-up.ts';

export function createHandler(runtime: Runtime): SenderHandler {
  return createSender(runtime, (invocation) => new Shift(runtime, invocation).work());
}
