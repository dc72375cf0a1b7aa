import type { OperatorContext } from '../../src/runtime/index.js';
import { printable } from '../../src/recording/report/format.js';

/** What one run's recording operators leave for each other. */
interface Notes {
  readonly warnings: Set<string>;
  /** The properties that were set, for the summary. */
  readonly given: Record<string, unknown>;
  /** Whether a plot will be drawn, for which some 95% regions must be kept. */
  isPlotted: boolean;
  /** As many as the grid allows. */
  mostBinsInBatch: number;
}

const noNotes = (): Notes => ({ warnings: new Set(), given: {}, isPlotted: false, mostBinsInBatch: Infinity });

export function notesOf(context: OperatorContext): Notes {
  return context.shared(noNotes, noNotes);
}

/** Warns, and keeps the warning for the summary. */
export function warn(context: OperatorContext, message: string, hint?: string): void {
  notesOf(context).warnings.add(hint ? `${message}; ${hint}` : message);
  context.warn(printable(message), hint && printable(hint));
}

export const isSet = (value: unknown): boolean => value !== '' && [value ?? []].flat().length > 0;

export function noteGiven(context: OperatorContext, properties: object): void {
  for (const [name, value] of Object.entries(properties)) if (isSet(value)) notesOf(context).given[name] = value;
}
