import { checkFiles, workflowFilesAt, type FileReport } from '../api/check.js';
import { formatMissing } from '../api/workflow-error.js';
import { formatProblem, type Problem } from '../support/problem.js';
import { EXIT, parseOptions, usageError } from './command.js';
import { SOURCE_OPTIONS, SOURCE_OPTIONS_HELP, sourceSettingsOf } from './source-options.js';
import type { Terminal } from './terminal.js';

const USAGE = `\
usage: shohin check FILE|FOLDER… [--json] [--strict]

Builds workflows without running them. Exits with 2 if any has an error; a missing operator is not one.

  --json                      print { file, errors, warnings, missing } for each file
  --strict                    make whatever is missing an error too
  --extensions                run the modules in Extensions/ and operator packages, to know their operators
${SOURCE_OPTIONS_HELP}
`;

const MOST_LINES_LISTED = 10;

const OPTIONS = {
  json: { type: 'boolean' },
  strict: { type: 'boolean' },
  extensions: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  ...SOURCE_OPTIONS,
} as const;

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (values.help) return (terminal.write(USAGE), EXIT.ok);
  if (positionals.length === 0) throw usageError('which files or folders?', 'try shohin check .');
  const files = [...new Set(positionals.flatMap(workflowFilesAt))];
  if (files.length === 0) throw usageError(`there is no .bonsai file in ${positionals.join(' or ')}`);

  const settings = { ...sourceSettingsOf(values), extensions: values.extensions === true, onLog: terminal.log };
  const checked = await checkFiles(files, settings);
  const reports = values.strict ? checked.map(withMissingAsErrors) : checked;
  terminal.write(
    values.json
      ? `${JSON.stringify(reports, null, 2)}\n`
      : [...reports.flatMap(describe), summarize(reports), ''].join('\n'),
  );
  return reports.some(({ errors }) => errors.length > 0) ? EXIT.refused : EXIT.ok;
}

function withMissingAsErrors(report: FileReport): FileReport {
  const errors = report.missing.flatMap(({ kind, package: assembly, name, reason, uses }) =>
    uses.map((use): Problem => {
      const message = `the ${kind} ${name}${assembly === '' ? '' : `, of ${assembly},`} is missing`;
      return { code: 'missing-operators', message, ...use, ...(reason && { hint: reason }) };
    }),
  );
  return { ...report, errors: [...report.errors, ...errors] };
}

/** Says each thing once for each file, with the other lines where it holds. */
function formatEachOnce(problems: readonly Problem[], severity?: 'warning'): string[] {
  const groups = new Map<string, Problem[]>();
  for (const problem of problems) {
    const key = `${problem.file}\n${problem.message}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(problem);
  }
  return Array.from(groups.values(), ([first, ...others]) => {
    if (others.length === 0) return formatProblem(first, severity);
    const lines = others.slice(0, MOST_LINES_LISTED).map(({ line }) => line);
    const list = `${lines.join(', ')}${others.length > lines.length ? ', …' : ''}`;
    return `${formatProblem(first, severity)}\n  and ${others.length} more, on line${others.length > 1 ? 's' : ''} ${list}`;
  });
}

function describe({ file, errors, warnings, missing }: FileReport): string[] {
  const areErrors = errors.some(({ code }) => code === 'missing-operators');
  return [
    ...formatEachOnce(errors),
    ...formatEachOnce(warnings, 'warning'),
    ...(missing.length === 0 || areErrors ? [] : [formatMissing(missing, `${file} needs, to run here:`)]),
  ];
}

function summarize(reports: readonly FileReport[]): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const total = (list: 'errors' | 'warnings'): number => reports.reduce((sum, report) => sum + report[list].length, 0);
  const needy = reports.filter(({ missing }) => missing.length > 0).length;
  const needs = needy === 0 ? '' : `; ${needy} ${needy === 1 ? 'needs' : 'need'} operators that are not here`;
  return `${counted(reports.length, 'file')}: ${counted(total('errors'), 'error')}, ${counted(total('warnings'), 'warning')}${needs}`;
}
