import type { Runtime } from '../platform/runtime.ts';
import { Shift } from './mail/shift.ts';
import { createSender, type SenderHandler } from './sending/wake-up.ts';

export function createHandler(runtime: Runtime): SenderHandler {
  return createSender(runtime, (invocation) => new Shift(runtime, invocation).work());
}
