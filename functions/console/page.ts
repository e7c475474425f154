import { randomBytes } from 'node:crypto';
import type { Reply } from '../platform/http/index.ts';
import type { ConsoleBundle } from './bundle.ts';

/** The one HTML page. Nothing of the request goes into it but the depth of its path. */
export function pageAt(path: string, { script, preloads, stylesheet, icon }: ConsoleBundle): Reply {
  const nonce = randomBytes(16).toString('base64');
  const body = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Weir</title>
<base href="${wayToRoot(path)}">
<link rel="icon" href="assets/${icon}">
<link rel="stylesheet" href="assets/${stylesheet}" nonce="${nonce}">
${preloads.map((name) => `<link rel="modulepreload" href="assets/${name}">`).join('\n')}
<script type="module" src="assets/${script}"></script>
</head>
<body><noscript>Weir's console needs JavaScript.</noscript></body>
</html>
`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': policyWith(nonce),
    'referrer-policy': 'no-referrer',
    'cross-origin-opener-policy': 'same-origin',
  };
  return { status: 200, headers, body };
}

/** Relative, because a function is not told the stage or proxy prefix that the browser sees. */
function wayToRoot(path: string): string {
  const depth = path.split('/').length - '/ui/'.split('/').length;
  return depth < 0 ? 'ui/' : `./${'../'.repeat(depth)}`;
}

/** The nonce is for the style element that the editor writes. No script has one. */
function policyWith(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'self'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
