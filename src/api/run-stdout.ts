import type { Execution } from '../runtime/execution.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { MEGABYTE } from '../support/text-file.js';

const HOLD_AT_LENGTH = MEGABYTE / 4;
const MOST_LENGTH = 16 * MEGABYTE;

const ignore = (): void => undefined;

/** Writes to the process's standard output. The run waits for a slow reader, and a broken pipe fails the run alone. */
export function processOutput(execution: () => Execution): (text: string) => void {
  let release: (() => void) | undefined;
  let unwritten = 0;
  const written = (cause: Error | null | undefined): void => {
    const { stdout } = process;
    if (cause) {
      // The stream is about to emit it too, which would end the process if nobody listened.
      if (stdout.listenerCount('error') === 0) stdout.once('error', ignore);
      execution().fault(
        new ShohinError('output-failed', `cannot write to standard output: ${causeOf(cause)}`, { cause }),
      );
    }
    if (--unwritten > 0) return;
    release?.();
    release = undefined;
  };
  return (text) => {
    const { stdout } = process;
    if (stdout.writableLength > MOST_LENGTH) {
      throw new ShohinError(
        'output-failed',
        `the reader of standard output is past the limit of ${MOST_LENGTH / MEGABYTE} MB behind`,
      );
    }
    unwritten += 1;
    stdout.write(text, written);
    if (stdout.writableLength > HOLD_AT_LENGTH) release ??= execution().trampoline.hold();
  };
}
