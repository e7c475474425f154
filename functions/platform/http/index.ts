export { type ApiDefinition, type ApiHandler, createApi, replyTooLarge, requireAccess } from './api.ts';
export { HttpError, quote } from './errors.ts';
export { json, MAX_REPLY_BYTES, noContent, type Reply } from './reply.ts';
export { type HttpRequest, readJsonBody, segmentsOf } from './request.ts';
export { type Access, type Call, route, type Route } from './route.ts';
export { validate } from './validation.ts';
