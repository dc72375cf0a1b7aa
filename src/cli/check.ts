import { checkFiles, workflowFilesAt, type FileReport } from '../api/check.js';
import { formatMissing } from '../api/workflow-error.js';
import { formatProblem } from '../support/problem.js';
import { EXIT, parseOptions, usageError } from './command.js';
import { SOURCE_OPTIONS, SOURCE_OPTIONS_HELP, sourceSettingsOf } from './source-options.js';
import type { Terminal } from './terminal.js';

const USAGE = `\
usage: shohin check FILE|FOLDER… [--json]

Builds workflows without running them. Exits with 2 if any has an error; a missing operator is not one.

  --json                      print { file, errors, warnings, missing } for each file
  --extensions                run the modules in Extensions/ and operator packages, to know their operators
${SOURCE_OPTIONS_HELP}
`;

const OPTIONS = {
  json: { type: 'boolean' },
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
  const reports = await checkFiles(files, settings);
  terminal.write(
    values.json
      ? `${JSON.stringify(reports, null, 2)}\n`
      : [...reports.flatMap(describe), summarize(reports), ''].join('\n'),
  );
  return reports.some(({ errors }) => errors.length > 0) ? EXIT.refused : EXIT.ok;
}

function describe({ file, errors, warnings, missing }: FileReport): string[] {
  return [
    ...errors.map((error) => formatProblem(error)),
    ...warnings.map((warning) => formatProblem(warning, 'warning')),
    ...(missing.length === 0 ? [] : [formatMissing(missing, `${file} needs, to run here:`)]),
  ];
}

function summarize(reports: readonly FileReport[]): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const total = (list: 'errors' | 'warnings'): number => reports.reduce((sum, report) => sum + report[list].length, 0);
  const needy = reports.filter(({ missing }) => missing.length > 0).length;
  const needs = needy === 0 ? '' : `; ${needy} ${needy === 1 ? 'needs' : 'need'} operators that are not here`;
  return `${counted(reports.length, 'file')}: ${counted(total('errors'), 'error')}, ${counted(total('warnings'), 'warning')}${needs}`;
}
