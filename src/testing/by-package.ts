const MOST_NAMES = 8;

/** A line for each package, with what is used of it and how often. */
export function linesByPackage(uses: readonly { readonly package: string; readonly name: string }[]): string[] {
  const packages = new Map<string, Map<string, number>>();
  for (const { package: assembly, name } of uses) {
    const counts = packages.get(assembly) ?? new Map<string, number>();
    const short = name.startsWith(assembly) ? name.slice(assembly.length).replace(/^[.:]/, '') : name;
    packages.set(assembly, counts.set(short, (counts.get(short) ?? 0) + 1));
  }
  return [...packages.keys()].sort().map((assembly) => {
    const names = [...packages.get(assembly)!].map(([name, count]) => (count > 1 ? `${name} ×${count}` : name));
    const rest = names.length > MOST_NAMES ? [`and ${names.length - MOST_NAMES} more`] : [];
    return `  ${assembly || '(no package)'}: ${[...names.slice(0, MOST_NAMES), ...rest].join(', ')}`;
  });
}
