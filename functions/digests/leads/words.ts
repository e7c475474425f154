/** These scripts put no spaces between words, so each character is one and a run of them is searched as a phrase. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const LETTER = String.raw`[\p{L}\p{N}_]`;
const WORD = new RegExp(
  String.raw`(?=${LETTER})[${UNSPACED}]\p{M}*|(?:(?![${UNSPACED}])${LETTER}\p{M}*)+|\p{Extended_Pictographic}`,
  'gu',
);

/** Going through upper case makes ß equal ss. The rest equates final sigma with σ, and İ with i. */
function fold(text: string): string {
  const lower = text.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase();
  return lower.replaceAll('ς', 'σ').replaceAll('i\u0307', 'i').normalize('NFC');
}

/** Cuts text into the words by which it is found. Dots and hyphens part words; an underscore does not. */
export function wordsOf(text: string): string[] {
  return fold(text).match(WORD) ?? [];
}
