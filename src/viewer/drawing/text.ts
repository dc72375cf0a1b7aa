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

/** The text on one line if it fits, or else on two, broken between words or inside a CamelCase name. */
export function wrap(text: string, ems: number): string[] {
  const whole = shorten(text, 3 * ems);
  if (widthOf(whole) <= ems) return [whole];
  const lastThatFits = (breaks: RegExp): number | undefined =>
    [...whole.matchAll(breaks)].findLast(({ index }) => widthOf(whole.slice(0, index)) <= ems)?.index;
  const at = lastThatFits(/(?<=,)/g) ?? lastThatFits(/(?<=[\s._/-])|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g);
  const first = at === undefined ? shorten(whole, ems).slice(0, -1) : whole.slice(0, at);
  return [first.trimEnd(), shorten(whole.slice(first.length), ems)];
}
