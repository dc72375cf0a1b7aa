import type { Backend } from '../backends/backend.js';
import type { Grid } from '../grid.js';
import type { DecodeOptions, GivenSettings, ModelSettings } from '../options.js';
import type { Evidence, Plan } from '../plan.js';
import type { Spikes } from '../spikes.js';
import type { Steps } from '../steps.js';
import type { Summary } from '../summaries.js';
import type { FloatArray, Tensor } from '../tensor.js';

/** What a model hands to the estimator that it is made with. */
export interface Surroundings {
  /** The settings before their defaults were filled in. */
  readonly given: GivenSettings;
  readonly settings: ModelSettings;
  readonly grid: Grid;
  readonly backend: Backend;
  readonly warn: (message: string) => void;
}

/** What the Adaptive estimator made of the rows that it has fitted. */
export interface FitStatistics {
  /** It lags the encoded rows until the next decode, and then by up to a tenth. */
  readonly rows: number;
  /** The modes of movement. */
  readonly modes: number;
  /** With marks, the units into which it sorted them. */
  readonly units: number;
  /** To which posteriors are raised, so that their 95% regions are honest. */
  readonly power: number;
  readonly isCalibrated: boolean;
  /** What it left out for want of data. */
  readonly notes: readonly string[];
}

export interface EncodedTotals {
  readonly encodedRows: number;
  /** Rows that were not encoded, because their covariate was not a finite number. */
  readonly skippedRows: number;
  /** The spikes encoded for each unit or channel. */
  readonly spikeCounts: readonly number[];
  readonly occupancyKernels: number;
  /** The kernels of each unit or channel. */
  readonly kernels: readonly number[];
  /** For the Adaptive estimator only, which has no kernels. */
  readonly fit?: FitStatistics;
}

/** The fields as an experimenter would draw them: over all modes, and with every spike counted in full. */
export interface UnitFields {
  /** For each unit, its spikes a second at each point; nothing if it has no spike. */
  readonly rates: readonly (Float64Array | undefined)[];
  /** For each unit with a spike, the unit or channel that it came from. */
  readonly sources: Int32Array;
  /** The unit of a spike from that source, whose features are row `entry` of `marks`. */
  unitOf(source: number, marks: ArrayLike<number>, entry: number): number;
}

/** A file of a saved model, or with no tensor an empty folder. A tensor with no values stands for nothing learnt. */
export interface SavedEntry {
  readonly path: string;
  readonly tensor?: { readonly shape: readonly number[]; readonly data: FloatArray | BigInt64Array };
  /** It follows from the others and is never read back, so it gets no checksum. */
  readonly isDerived?: boolean;
}

/** What is saved, as plain data: `saved/` alone knows about bytes, checksums and folders. */
export interface SavedContents {
  /** The settings that upstream's files were made with, if the estimator filled some in. */
  readonly given?: GivenSettings;
  readonly entries: Iterable<SavedEntry>;
  /** Members of shohin.json. */
  readonly notes: Readonly<Record<string, unknown>>;
}

/** A saved model, open for reading. */
export interface SavedSource {
  /** The members of shohin.json, unchecked. A model that upstream saved has none. */
  readonly notes?: Readonly<Record<string, unknown>>;
  /** Throws for a file that is missing, cut short or changed. */
  read(path: string): { readonly shape: readonly number[]; readonly data: FloatArray };
  /** The error for a fault in that file, or with no path in the notes. */
  corrupt(problem: string, path?: string): Error;
}

/** The mathematics of a model: what it learns, and what the filter is to do with that. */
export interface Estimator {
  /** Grows whenever it learns. */
  readonly revision: number;
  /** The covariates are D numbers for each row, or D for all the rows. They may be NaN. It must not throw. */
  encode(covariates: ArrayLike<number>, spikes: Spikes): void;
  /** Catches up with what has been encoded. After each change it is run to its end before any of the next four. */
  refresh(): Steps;
  /** The same object for as long as it holds. The filter goes on under a new one, or restarts if its states differ. */
  plan(): Plan;
  /** For the rows from `from` up to `to`, in any order of calls. It is valid until the next call. */
  evidence(spikes: Spikes, from: number, to: number, options: Required<DecodeOptions>): Evidence;
  /** The expected spikes of a unit or channel in a row, at each grid point. */
  ratesOf(source: number): ArrayLike<number>;
  /** The share of the encoded rows at each grid point; nothing before the first. */
  occupancy(): ArrayLike<number> | undefined;
  /**
   * For evidence that depends on earlier rows: a function that is given the batches of one run of the filter in order,
   * and whose results, such as discounted counts, are what `evidence` gets.
   */
  startWeighing?(): (spikes: Spikes) => Spikes;
  /** Adds estimates of its own to those that every posterior has. */
  summarize?(posterior: Tensor, summary: Summary): Summary;
  /** For an estimator that sorts marks into units. */
  unitFields?(): UnitFields;
  totals(): EncodedTotals;
  save(): SavedContents;
  /** Called on a new estimator only. */
  restore(source: SavedSource): void;
}
