import { ALERTS } from './openapi/alerts.ts';
import { LEADS } from './openapi/leads.ts';
import { MAIL_LINKS } from './openapi/links.ts';

export const FAMILIES = [ALERTS, LEADS, MAIL_LINKS];
