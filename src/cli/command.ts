import { parseArgs, type ParseArgsConfig } from 'node:util';
import { causeOf, placePrefix, ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { Terminal } from './terminal.js';

export const EXIT = { ok: 0, failed: 1, refused: 2 } as const;

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Known extends Options> = ReturnType<typeof parseArgs<{ options: Known; allowPositionals: true }>>;

export function usageError(message: string, hint?: string): ShohinError {
  return new ShohinError('usage', message, { hint });
}

export function parseOptions<const Known extends Options>(args: readonly string[], options: Known): Parsed<Known> {
  try {
    return parseArgs({ args: [...args], options, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '([^']+)'/.exec(causeOf(error))?.[1];
    if (unknown === undefined) throw usageError(causeOf(error).split('\n')[0], 'see --help');
    throw usageError(
      `there is no option ${unknown}`,
      hintForName(
        unknown,
        Object.keys(options).map((name) => `--${name}`),
      ),
    );
  }
}

/** Splits `Name=Value` at its first equals sign. */
export function parseAssignments(option: string, assignments: readonly string[] = []): Record<string, string> {
  const pairs = assignments.map((assignment): [string, string] => {
    const equals = assignment.indexOf('=');
    if (equals <= 0) throw usageError(`${option} needs Name=Value, not "${assignment}"`);
    return [assignment.slice(0, equals), assignment.slice(equals + 1)];
  });
  return Object.fromEntries(pairs);
}

export function describeError(command: string, error: unknown): string {
  if (!(error instanceof ShohinError)) return `${command}: ${causeOf(error)}`;
  if (error.name === 'WorkflowError') return error.message;
  return `${placePrefix(error) || `${command}: `}${error.message}${error.hint === undefined ? '' : `\n  hint: ${error.hint}`}`;
}

/** Runs a command and exits with its code. Whatever goes wrong is a message, never a stack trace. */
export async function runCommand(
  name: string,
  main: (args: string[], terminal: Terminal) => Promise<number>,
): Promise<void> {
  const terminal = new Terminal();
  let code: number;
  try {
    code = await main(process.argv.slice(2), terminal);
  } catch (error) {
    terminal.log(describeError(name, error));
    code = EXIT.refused;
  }
  try {
    terminal.flush();
  } catch (error) {
    // A run that failed has reported its error, which may be this one.
    if (code !== EXIT.failed) terminal.log(describeError(name, error));
    code = EXIT.failed;
  }
  process.exitCode = code;
}
