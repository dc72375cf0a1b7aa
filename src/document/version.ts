const numbersOf = (version: string): number[] =>
  (/^\d+(\.\d+)*/.exec(version.trim())?.[0] ?? '').split('.').map(Number);

/** Whether a file's `Version` is older than a release. A preview counts as its release, and no version as the newest. */
export function isOlderThan(version: string | undefined, release: string): boolean {
  if (version === undefined || !/^\s*\d/.test(version)) return false;
  const given = numbersOf(version);
  const differences = numbersOf(release).map((number, place) => (given[place] ?? 0) - number);
  return (differences.find((difference) => difference !== 0) ?? 0) < 0;
}
