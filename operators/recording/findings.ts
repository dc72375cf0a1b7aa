import type { OperatorContext } from '../../src/runtime/index.js';

const noFindings = (): Set<string> => new Set();

/** What this run's recording operators have warned of. */
export function warningsOf(context: OperatorContext): Set<string> {
  return context.shared(noFindings, noFindings);
}

/** Warns, and keeps the warning for the summary. */
export function warn(context: OperatorContext, message: string, hint?: string): void {
  warningsOf(context).add(hint ? `${message}; ${hint}` : message);
  context.warn(message, hint);
}
