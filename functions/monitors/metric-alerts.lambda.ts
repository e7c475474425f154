import { createAuthenticator } from '../access/index.ts';
import { refuseWithStatus } from '../metrics/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { Editor } from './argus/editing/editor.ts';
import { alertRoutes } from './argus/routes/alerts.ts';
import { linkRoutes } from './argus/routes/links.ts';
import { listRoutes } from './argus/routes/lists.ts';
import { notificationRoutes } from './argus/routes/notifications.ts';
import { recordRoutes } from './argus/routes/records.ts';
import { trialRoutes } from './argus/routes/trials.ts';
import { triggerRoutes } from './argus/routes/triggers.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const editor = new Editor(runtime);
  const routes = [
    // First, so that `meta` and `shared` are not taken for IDs.
    ...listRoutes(runtime, editor.store),
    ...trialRoutes(runtime),
    ...alertRoutes(runtime, editor),
    ...triggerRoutes(editor),
    ...notificationRoutes(runtime, editor),
    ...linkRoutes(editor),
    ...recordRoutes(runtime, editor),
  ];
  return createApi(runtime, { routes, authenticate: createAuthenticator(runtime), refuse: refuseWithStatus });
}
