import type { OperatorContext } from '../runtime/context.js';
import type { PropertyValues } from '../runtime/plan.js';
import type { OperatorDefinition } from './define-operator.js';

// What a definition tells the tools, so that none of them needs to know an operator by name.

export const EFFECTS = ['hardware', 'port', 'program', 'file'] as const;

/** What an operator touches outside its run. `stubMissing` stands in for all but files, which a test redirects. */
export type Effect = (typeof EFFECTS)[number];

export const SUBJECT_KINDS = ['publish', 'behavior', 'replay', 'async'] as const;

export type SubjectKind = (typeof SUBJECT_KINDS)[number];

export const PLOT_KINDS = ['series', 'trace', 'heat', 'text'] as const;

/** How the live view draws elements: as numbers over time, a path in the plane, a grid of colours, or lines of text. */
export type PlotKind = (typeof PLOT_KINDS)[number];

/** @internal The elements are a decoder's models, or hold its posteriors. The view's own types say what is read. */
export interface DecoderPlot {
  readonly kind: 'model' | 'posterior';
  /** Whether any node that passes this operator's output type on is drawn the same. */
  readonly followsType?: boolean;
  /** Whether it has the true position too, so that it is the plot that opens by itself. */
  readonly hasTruth?: boolean;
  /** The model behind an element. It throws if that is gone. */
  model(element: unknown, properties: PropertyValues, context: OperatorContext): unknown;
  /** The posterior in an element, with any times and true positions. By default, the element is the posterior. */
  batch?(element: unknown): { posterior: unknown; times?: Float64Array; truth?: Float64Array };
}

/** @internal What a simulated device needs of the test that drives it. */
export interface TestControl {
  /** Does something inside the run, with all that follows from it at once, and throws if the run has failed. */
  act(action: () => void): void;
  /** Throws if the run has failed unseen. To be called before results are read. */
  checkReadable(): void;
}

/** @internal What takes the place of hardware under `stubMissing`. */
export interface Simulation {
  /** It has the same properties and types, and no effects. Without a `handle`, a test reaches it by its `TestWire`. */
  readonly operator: OperatorDefinition;
  /** What a test's `device(key)` gives, from the node's own context. */
  handle?(context: OperatorContext, test: TestControl, properties: PropertyValues): unknown;
}
