const ELLIPSIS = '…';

/** Shortens to at most `max` UTF-16 units, and never leaves half a character. */
export function clip(text: string, max: number): string {
  if (text.length <= max) return text;
  return text.slice(0, Math.max(0, max - ELLIPSIS.length)).replace(/[\uD800-\uDBFF]$/, '') + ELLIPSIS;
}

/** Joins the parts with line breaks, in at most `max` units. The links may take half; the text gets the rest. */
export function layOut(text: string, links: readonly string[], max: number, cut = clip): string {
  let footer = '';
  for (const link of links) if (footer.length + link.length < max / 2) footer += `\n${link}`;
  return cut(text, max - footer.length) + footer;
}
