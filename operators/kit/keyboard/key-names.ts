export const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].join(' ');

export function numbered(prefix: string, first: number, last: number): string {
  return Array.from({ length: last - first + 1 }, (_, index) => prefix + (first + index)).join(' ');
}

/** Codes that count up from `first`. A space parts one key from the next, and a slash the names of one key. */
export function runOf(first: number, keys: string): Record<string, number> {
  const pairs = keys.split(' ').flatMap((names, index) => names.split('/').map((name) => [name, first + index]));
  return Object.fromEntries(pairs);
}
