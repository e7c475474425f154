/** URI references as `java.net.URI` reads them. The WHATWG `URL` has no relative bases and repairs illegal text. */

/** The longest base URI that `$id` keywords may add up to. */
export const MAX_BASE_URI_LENGTH = 1024;

const URI_PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]*)?(#.*)?$/s;
const ILLEGAL_TEXT = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\dA-Fa-f]{2})/u;

interface Uri {
  readonly scheme: string | undefined;
  readonly authority: string | undefined;
  readonly path: string;
  /** With its `?`, or empty. */
  readonly query: string;
  /** With its `#`, or empty. */
  readonly fragment: string;
}

function parseUri(text: string): Uri {
  const [, scheme, authority, path = '', query = '', fragment = ''] = URI_PARTS.exec(text) ?? [];
  return { scheme, authority, path, query, fragment };
}

function printUri({ scheme, authority, path, query, fragment }: Uri): string {
  const origin = (scheme === undefined ? '' : `${scheme}:`) + (authority === undefined ? '' : `//${authority}`);
  return origin + path + query + fragment;
}

/** Such as `urn:weir:money`: it has no folders to resolve against. */
function isOpaque({ scheme, authority, path }: Uri): boolean {
  return scheme !== undefined && authority === undefined && !path.startsWith('/');
}

export function isLegalUri(text: string): boolean {
  if (ILLEGAL_TEXT.test(text)) return false;

  const uri = parseUri(text);
  if (uri.fragment.includes('#', 1)) return false;
  if (uri.scheme !== undefined && !/^[A-Za-z][A-Za-z\d+.-]*$/.test(uri.scheme)) return false;
  if (isOpaque(uri)) return uri.path + uri.query !== '';
  if (uri.authority === '' && uri.path + uri.query + uri.fragment === '') return false;
  const outsideIpv6Address = (uri.authority ?? '').replace(/(?<=^|@)\[[\dA-Fa-f:.]{2,45}\](?=(:\d*)?$)/, '');
  return !/[[\]]/.test(outsideIpv6Address + uri.path);
}

/** Without a base the reference stays as it is written. */
export function resolveUri(base: string | undefined, reference: string): string {
  if (base === undefined) return reference;
  const child = parseUri(reference);
  if (child.scheme !== undefined) return reference;

  const parent = parseUri(base);
  if (reference === child.fragment) return printUri({ ...parent, fragment: child.fragment });
  if (isOpaque(parent)) return reference;
  if (child.authority !== undefined) return printUri({ ...child, scheme: parent.scheme });
  const path = child.path.startsWith('/') ? child.path : removeDotSegments(folderOf(parent) + child.path);
  return printUri({ ...child, scheme: parent.scheme, authority: parent.authority, path });
}

function folderOf({ authority, path }: Uri): string {
  return authority !== undefined && path === '' ? '/' : path.slice(0, path.lastIndexOf('/') + 1);
}

function removeDotSegments(path: string): string {
  if (!path.includes('./')) return path;
  const kept: string[] = [];
  for (const segment of path.split('/')) {
    const previous = kept.at(-1);
    if (segment === '..' && previous !== undefined && previous !== '' && previous !== '..') kept.pop();
    else if (segment !== '.') kept.push(segment);
  }
  return kept.join('/');
}

export function splitFragment(uri: string): [address: string, fragment: string] {
  const hash = uri.indexOf('#');
  return hash < 0 ? [uri, ''] : [uri.slice(0, hash), uri.slice(hash + 1)];
}

/** The decoded steps of a fragment, if it is a JSON pointer. */
export function pointerSteps(fragment: string): string[] | undefined {
  const [start, ...steps] = decodeFragment(fragment).split('/');
  return start === '' ? steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')) : undefined;
}

function decodeFragment(fragment: string): string {
  try {
    return decodeURIComponent(fragment.replaceAll('+', ' '));
  } catch {
    return fragment;
  }
}
