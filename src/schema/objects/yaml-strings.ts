const BREAK = /[\n\r\x85\u2028\u2029]/;
const UNPRINTABLE = /[^\t\n\r\x20-\x7e\x85\xa0-\ud7ff\ue000-\ufffd]/;
const NEEDS_QUOTES = /^$|^[ #,[\]{}&*!|>"%@`']|^[?-]([ \t]|$)|^---|^\.\.\.|:([ \t]|$)|[ \t]#| $/;
const ESCAPED = /["\\\n\r\x85\u2028\u2029]|[^\t\x20-\x7e\xa0-\ud7ff\ue000-\ufffd]/gu;
const NAMED_ESCAPES = new Map(
  Array.from('\0\x07\b\n\v\f\r\x1b"\\\x85\u2028\u2029', (character, index) => [character, '0abnvfre"\\NLP'[index]]),
);

function escape(character: string): string {
  const code = character.codePointAt(0)!;
  const [letter, digits] = code <= 0xff ? ['x', 2] : code <= 0xffff ? ['u', 4] : ['U', 8];
  return `\\${NAMED_ESCAPES.get(character) ?? letter + code.toString(16).toUpperCase().padStart(digits, '0')}`;
}

function doubleQuoted(text: string): string {
  return `"${text.replace(ESCAPED, escape)}"`;
}

/** A string on one line, quoted only where the syntax needs it. So `12` and `null` are bare, as YamlDotNet has them. */
export function yamlLine(text: string): string {
  if (BREAK.test(text) || UNPRINTABLE.test(text)) return doubleQuoted(text);
  // YamlDotNet leaves a tab at either end bare, and so loses it.
  if (!NEEDS_QUOTES.test(text) && !/^\t|\t$/.test(text)) return text;
  return text.includes("'") ? doubleQuoted(text) : `'${text}'`;
}

/** A string as a value. Several lines are a folded block at `margin`, which ends with its own line break. */
export function yamlString(given: string, margin: string): string {
  const text = given.replace(/\r\n?|\x85/g, '\n');
  const canFold = text.includes('\n') && /[^\n]/.test(text) && !/ $|\n +\n|^ +\n|[\u2028\u2029]/.test(text);
  if (!canFold || UNPRINTABLE.test(text)) return `${yamlLine(given)}\n`;
  const hints = (/^[ \n]/.test(text) ? '2' : '') + (text.endsWith('\n\n') ? '+' : text.endsWith('\n') ? '' : '-');
  // A reader joins two lines that start at the margin, unless an empty one stands between them.
  const unfolded = text.replace(/^[^ \t\n].*\n(?=\n*[^ \t\n])/gm, '$&\n');
  return `>${hints}\n${unfolded.replace(/^(?=.)/gm, margin)}${text.endsWith('\n') ? '' : '\n'}`;
}
