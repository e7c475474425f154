import * as z from 'zod/mini';
import { type Family, html } from '../platform/openapi.ts';

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Console',
    description: "The web console's static files. They hold no data.",
    parameters: { name: "The file's name, which carries a hash of its content." },
    operations: {
      'GET /ui': {
        id: 'getConsolePage',
        summary: "Get the console's page",
        description: 'Every path below `/ui` but those of files gives it too.',
        answer: { media: { 'text/html': html } },
      },
      'GET /ui/assets/{name}': {
        id: 'getConsoleFile',
        summary: 'Get a script, the stylesheet or the icon',
        answer: { media: { 'text/javascript': z.string(), 'text/css': z.string(), 'image/svg+xml': z.string() } },
      },
    },
  },
];
