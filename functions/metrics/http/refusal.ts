import { type HttpError, json, type Reply } from '../../platform/http/index.ts';

/** The error shape of Argus's routes. */
export const refuseWithStatus = ({ status, message }: HttpError): Reply => json({ status, message }, status);
