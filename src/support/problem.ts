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
  /** That line of the file. */
  readonly excerpt?: string;
}

export type Place = Pick<Problem, 'file' | 'line' | 'column' | 'path' | 'excerpt'>;

/** Anything thrown, as a problem at `place`. A fault in another file, such as a recording, keeps its own place too. */
export function problemAt(place: Place, error: unknown): Problem {
  if (!(error instanceof ShohinError)) return { code: 'operator-failed', message: causeOf(error), ...place };
  const hint = error.hint === undefined ? {} : { hint: error.hint };
  return { code: error.code, message: placePrefix(error) + error.message, ...place, ...hint };
}

/** A fault in a workflow file itself, outside any node. */
export function problemInFile(file: string, error: ShohinError): Problem {
  const { code, message, line = 1, column = 1, hint } = error;
  return { code, message, file: error.file ?? file, line, column, path: [], ...(hint === undefined ? {} : { hint }) };
}

// A workflow's own text must not be able to move the cursor or recolour a terminal.
const printable = (text: string): string => text.replace(/(?![\t\n])\p{Cc}/gu, '\uFFFD');

export function formatProblem(problem: Problem, severity: '' | 'warning' = ''): string {
  const { path, message, line, excerpt, hint } = problem;
  const parts = [severity, path.join(' > '), message].filter((part) => part !== '');
  const lines = [placePrefix(problem) + parts.join(': ')];
  if (excerpt !== undefined) lines.push(`  ${line} | ${excerpt}`);
  if (hint !== undefined) lines.push(`  hint: ${hint}`);
  return printable(lines.join('\n'));
}
