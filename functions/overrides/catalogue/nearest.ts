/** The candidate that the fewest insertions, deletions and replacements of a character turn the text into. */
export function nearest(text: string, candidates: readonly string[]): string {
  const wanted = text.toLowerCase();
  let best = { candidate: '', distance: Infinity };
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= best.distance) continue;
    const distance = editDistance(wanted, candidate);
    if (distance < best.distance) best = { candidate, distance };
  }
  return best.candidate;
}

function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length }, (_, j) => j + 1);
  for (let i = 0; i < a.length; i += 1) {
    let [diagonal, left] = [i, i + 1];
    row.forEach((above, j) => {
      left = row[j] = Math.min(above + 1, left + 1, diagonal + Number(a[i] !== b[j]));
      diagonal = above;
    });
  }
  return row.at(-1) ?? a.length;
}
