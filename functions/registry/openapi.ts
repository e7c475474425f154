import { CHANGES, MAINTENANCE } from './openapi/history.ts';
import { SCHEMAS, SERVER } from './openapi/schemas.ts';
import { SCOPES } from './openapi/scopes.ts';
import { SUBJECTS } from './openapi/subjects.ts';

export { ANSWER_TYPES as MEDIA_TYPES } from './http/negotiation.ts';

export const FAMILIES = [SUBJECTS, SCHEMAS, SCOPES, SERVER, CHANGES, MAINTENANCE];
