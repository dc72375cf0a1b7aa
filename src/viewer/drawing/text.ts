/** Roughly how wide text is in a sans-serif font, in ems. A picture cannot know which font will show it. */
export function widthOf(text: string): number {
  let width = 0;
  for (const letter of text) {
    if (/[iljtfrI.,:;'!|() ]/.test(letter)) width += 0.3;
    else if (/[mwMW…@]/.test(letter)) width += 0.87;
    else if (/[A-Z]/.test(letter)) width += 0.69;
    else width += letter > '\u2e7f' ? 1 : 0.56;
  }
  return width;
}

/** The text on one line, cut with an ellipsis to at most `ems`. */
export function shorten(text: string, ems: number): string {
  const line = text
    .slice(0, ems * 8)
    .replace(/\s+/g, ' ')
    .trim();
  if (widthOf(line) <= ems) return line;
  let kept = '';
  let width = widthOf('…');
  for (const letter of line) {
    if ((width += widthOf(letter)) > ems) break;
    kept += letter;
  }
  return `${kept.trimEnd()}…`;
}

/** Where a line may end, the best kind of place first: after a comma, between words, inside a CamelCase name. */
const BREAKS = [/(?<=, )/g, /(?<=[\s,._/\\(-])/g, /(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g];

/** All of the text, in lines of at most `ems`. */
export function wrap(text: string, ems: number): string[] {
  const letters = [...text.replace(/\s+/g, ' ').trim()];
  const lines: string[] = [];
  for (let start = 0; start < letters.length;) {
    let end = start + 1;
    for (let width = widthOf(letters[start]); end < letters.length && (width += widthOf(letters[end])) <= ems;) end++;
    const fitting = letters.slice(start, end).join('');
    const isWhole = end === letters.length || letters[end] === ' ';
    const line = isWhole ? fitting : fitting.slice(0, bestBreak(fitting, letters[end]));
    lines.push(line.trimEnd());
    start += [...line].length;
    if (letters[start] === ' ') start++;
  }
  return lines;
}

/** The last break of the best kind that leaves the line half full, or failing that the last of any kind. */
function bestBreak(fitting: string, nextLetter: string): number {
  const lasts = BREAKS.map(
    (breaks) =>
      [...(fitting + nextLetter).matchAll(breaks)].findLast(({ index }) => index <= fitting.length)?.index ?? 0,
  );
  return lasts.find((at) => at > fitting.length / 2) ?? (Math.max(...lasts) || fitting.length);
}
