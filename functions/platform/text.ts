const ELLIPSIS = '…';

/** Shortens to at most `max` UTF-16 units, and never leaves half a character. */
export function clip(text: string, max: number): string {
  if (text.length <= max) return text;
  return text.slice(0, Math.max(0, max - ELLIPSIS.length)).replace(/[\uD800-\uDBFF]$/, '') + ELLIPSIS;
}
