import type { Runtime } from '../platform/runtime.ts';
import { Courier } from './courier/courier.ts';
import { Switchboard } from './courier/switchboard.ts';
import { createSender, type SenderHandler } from './sending/wake-up.ts';

export function createHandler(runtime: Runtime): SenderHandler {
  const switchboard = new Switchboard(runtime);
  return createSender(runtime, (invocation) => new Courier(runtime, invocation, switchboard).work());
}
