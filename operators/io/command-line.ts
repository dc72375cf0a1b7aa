const TOKENS = /(\\*)"|[ \t]+|\\+|[^\\" \t]+/g;

/** Splits a command line as Windows programs do: only double quotes group, and a backslash escapes only a quote. */
export function splitArguments(commandLine: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quoted = false;
  let closedAt = -1;
  for (const { 0: token, 1: backslashes, index } of commandLine.matchAll(TOKENS)) {
    if (backslashes !== undefined) {
      word = (word ?? '') + backslashes.slice(0, backslashes.length >> 1);
      if (backslashes.length % 2 === 1) {
        word += '"';
      } else {
        // Inside quotes, two quotes in a row stand for one.
        if (token === '"' && index === closedAt) word += '"';
        quoted = !quoted;
        closedAt = quoted ? -1 : index + token.length;
      }
    } else if (quoted || !/^[ \t]/.test(token)) {
      word = (word ?? '') + token;
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}
