import { describeDifferences } from '../../environment/npm/differences.js';
import { shownPath } from '../../support/paths.js';
import type { BonsaiPackage, Need, Status, WorkflowNeeds } from './status.js';

const MOST_LISTED = 4;

function table(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const widths = rows[0]?.map((_, column) => widthOf(column));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}

function listed(names: readonly string[]): string {
  const rest = names.length - MOST_LISTED;
  return names.slice(0, MOST_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function statusText(status: Status): string {
  const { sources, bonsai, workflows } = status;
  const sections = [
    snapshotLines(status),
    sources.length === 0
      ? []
      : ['Sources in NuGet.config', ...table(sources.map((s) => [s.name, shownPath(s.location)]))],
    bonsai === null ? [] : [`Bonsai's packages, in ${shownPath(bonsai.config)}`, ...bonsaiLines(bonsai.packages)],
    workflows.length === 0 ? [] : ['Workflows', ...workflows.flatMap(workflowLines)],
  ];
  const text = sections.flatMap((lines) => (lines.length === 0 ? [] : `${lines.join('\n')}\n`)).join('\n');
  // Names come from users' files, and must not steer the terminal.
  return text.replace(/(?!\n)\p{Cc}/gu, '\uFFFD');
}

function snapshotLines({ folder, hasSnapshot, packages, differences }: Status): string[] {
  if (!hasSnapshot) return [`${shownPath(folder)} pins nothing for shohin; shohin env init adds that`];
  const rows = packages.map(({ name, pinned, installed, source, assemblies }) => [
    name,
    pinned ?? '-',
    installed ?? '-',
    source,
    assemblies.join(', '),
  ]);
  return [
    `${shownPath(folder)} ${differences.length === 0 ? 'is up to date' : 'differs from its snapshot'}`,
    ...table([['package', 'pinned', 'installed', 'source', 'provides'], ...rows]),
    ...(differences.length === 0 ? [] : [`  ${describeDifferences(differences)}; run shohin env restore`]),
  ];
}

function bonsaiLines(packages: readonly BonsaiPackage[]): string[] {
  const rank = ({ providedBy, isLibrary }: BonsaiPackage): number => (providedBy !== null ? 0 : isLibrary ? 2 : 1);
  const rows = packages
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ id, version, providedBy, isLibrary }) => [
      id,
      version,
      providedBy ?? `nothing${isLibrary ? ' (a library)' : ''}`,
    ]);
  return table([['package', 'version', 'provided by'], ...rows]);
}

function workflowLines({ file, needs, errors }: WorkflowNeeds): string[] {
  const isBuiltIn = ({ providedBy, missing }: Need): boolean => providedBy === 'shohin' && missing.length === 0;
  const lines = needs
    .filter((need) => !isBuiltIn(need))
    .map(({ assembly, providedBy, missing }) =>
      missing.length === 0 ? `${assembly}: from ${providedBy}` : `${assembly}: nothing provides ${listed(missing)}`,
    );
  if (lines.length + errors.length === 0) return [`  ${file} needs only shohin`];
  return [`  ${file}`, ...[...lines, ...errors].map((line) => `    ${line}`)];
}
