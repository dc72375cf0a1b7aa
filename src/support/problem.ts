import { causeOf, placePrefix, ShohinError } from './errors.js';

/** An error or a warning about a workflow, as data. */
export interface Problem {
  /** Stable and in kebab case. */
  readonly code: string;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The nodes that lead to it, outermost first. Empty if it is about the file as a whole. */
  readonly path: readonly string[];
  readonly hint?: string;
  /** The data file that is at fault, such as a recording or a schema. The message then starts with the place in it. */
  readonly dataFile?: string;
  /** That line of the file. */
  readonly excerpt?: string;
}

export type Place = Pick<Problem, 'file' | 'line' | 'column' | 'path' | 'excerpt'>;

/** Anything thrown, as a problem at `place`. A fault in another file, such as a recording, keeps its own place too. */
export function problemAt(place: Place, error: unknown): Problem {
  if (!(error instanceof ShohinError)) return { code: 'operator-failed', message: causeOf(error), ...place };
  const hint = error.hint === undefined ? {} : { hint: error.hint };
  const data = error.file === undefined || /\.bonsai$/i.test(error.file) ? {} : { dataFile: error.file };
  return { code: error.code, message: placePrefix(error) + error.message, ...place, ...hint, ...data };
}

/** A fault in a workflow file itself, outside any node. */
export function problemInFile(file: string, error: ShohinError): Problem {
  const { code, message, line = 1, column = 1, hint } = error;
  return { code, message, file: error.file ?? file, line, column, path: [], ...(hint === undefined ? {} : { hint }) };
}

// A workflow's own text must not be able to move the cursor or recolour a terminal.
export const printable = (text: string): string => text.replace(/(?![\t\n])\p{Cc}/gu, '\uFFFD');

export function formatProblem(problem: Problem, severity: '' | 'warning' = ''): string {
  const { path, message, line, excerpt, hint, dataFile } = problem;
  const at = (...parts: string[]): string => placePrefix(problem) + parts.filter((part) => part !== '').join(': ');
  const hints = hint === undefined ? [] : [`  hint: ${hint}`];
  const lines =
    dataFile === undefined
      ? [
          at(severity, path.join(' > '), message),
          ...(excerpt === undefined ? [] : [`  ${line} | ${excerpt}`]),
          ...hints,
        ]
      : [
          severity === '' ? message : `${severity}: ${message}`,
          ...hints,
          `  in ${at(path.join(' > ')).replace(/: $/, '')}`,
        ];
  return printable(lines.join('\n'));
}
