/** Where a match that has got to `start` in `name` can get to next. */
type Step = (name: string, start: number) => number[];

const TOKENS = /\[[^\]]*\]|\{[^}]*\}|\*+|[^]/g;
const WILDCARDS = /[?*[{]/;

function inCharacterSet(set: string, character: string): boolean {
  if (set.startsWith('!')) return !inCharacterSet(set.slice(1).replace(/^!+/, ''), character);
  return [...set.matchAll(/([^])(?:-([^]))?/g)].some(
    ([, first, last = first]) => first <= character && character <= last,
  );
}

const everywhereFrom = (name: string, start: number): number[] =>
  Array.from({ length: name.length - start + 1 }, (_, skip) => start + skip);

function stepOf(token: string): Step {
  if (token === '?') return (name, start) => (start < name.length ? [start + 1] : []);
  const inside = token.slice(1, -1);
  if (token.length > 1 && token.startsWith('[')) {
    return (name, start) => (start < name.length && inCharacterSet(inside, name[start]) ? [start + 1] : []);
  }
  const choices = token.length > 1 ? inside.split(',') : [token];
  return (name, start) => choices.filter((text) => name.startsWith(text, start)).map(({ length }) => start + length);
}

/** As in Bonsai, a part with wildcards may match anywhere in the name. The network chooses it, so it never backtracks. */
function matchesPart(pattern: string, name: string): boolean {
  if (!WILDCARDS.test(pattern)) return pattern === name;
  let reached = everywhereFrom(name, 0);
  for (const [token] of pattern.matchAll(TOKENS)) {
    if (token.startsWith('*')) {
      reached = everywhereFrom(name, Math.min(...reached));
      continue;
    }
    const step = stepOf(token);
    reached = [...new Set(reached.flatMap((start) => step(name, start)))];
    if (reached.length === 0) return false;
  }
  return true;
}

/** Whether a message sent to `pattern`, which may hold wildcards, is for `address`. */
export function matchesAddress(pattern: string, address: string): boolean {
  if (!WILDCARDS.test(pattern)) return pattern === address;
  const parts = pattern.split('/');
  const names = address.split('/');
  return parts.length === names.length && parts.every((part, index) => matchesPart(part, names[index]));
}
