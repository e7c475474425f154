import { type Family, html, noted, type Operations } from '../../platform/openapi.ts';
import { ok, pageNumber, refusal } from './shapes.ts';

const page = { media: { 'text/html': html } };

function askThenAct(path: `/${string}`, id: string, deed: string): Operations {
  return {
    [`GET ${path}`]: { id: `${id}Page`, summary: `Show a page that offers to ${deed.toLowerCase()}`, answer: page },
    [`POST ${path}`]: { id, summary: deed, answer: { media: { ...page.media, 'application/json': ok } } },
  };
}

export const MAIL_LINKS: Family = {
  tag: 'Mail links',
  description: 'The signed links in mail. GET changes nothing. A caller that accepts `text/html` gets pages.',
  refusal: { media: { ...page.media, 'application/json': refusal } },
  parameters: { token: "The link's signed token.", page: noted(pageNumber, 'Which page of a digest.') },
  operations: {
    ...askThenAct('/auth/confirm', 'confirmAddress', 'Confirm an address'),
    ...askThenAct('/alert/delete', 'deleteMailedAlert', "Delete a digest's alert"),
    ...askThenAct('/alert/unsubscribe', 'unsubscribe', 'Stop all digests to an address'),
    'GET /alert/view': { id: 'viewDigest', summary: "Show a digest's leads", answer: page },
  },
};
