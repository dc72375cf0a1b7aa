import type { Intervals, Spikes, Timed } from '../recording.js';
import type { Source } from './source.js';

export interface PositionOptions {
  /** Columns, or a body part. */
  readonly axes?: readonly string[];
  readonly series?: string;
  readonly animal?: string;
  readonly timeColumn?: string;
  readonly frameRate?: number;
  /** A file with a time for each frame. */
  readonly frameTimes?: string;
  readonly minLikelihood?: number;
  /** The position that means lost tracking: one value, or one for each axis. */
  readonly lost?: readonly number[];
}

export interface SpikeOptions {
  /** Used if the table has a column of that name. */
  readonly timeColumn?: string;
  readonly labels?: readonly string[];
  readonly marks?: readonly string[];
  /** The columns that together name a unit. */
  readonly unitColumns?: readonly string[];
}

/** Positions as their file has them, before frames become times and doubtful points are dropped. */
export interface Samples extends Timed {
  readonly part?: string;
  readonly axes: readonly string[];
  readonly measures?: readonly string[];
  readonly periods?: readonly number[];
  /** A row of `axes` for each sample. */
  readonly positions: Float64Array;
  /** Seconds. A file has these, or `frames`, or neither if its rows are simply the frames. */
  readonly times?: Float64Array;
  readonly frames?: Float64Array;
  /** Whether the video may have more frames than the file: after its last, or before its first too. */
  readonly mayLackFrames?: 'after' | 'around';
  readonly confidence?: Confidence;
  /** What a stored value is as a position, where the file scales them. */
  scale?(stored: number): number;
}

export interface Confidence {
  /** One for each sample; NaN where a point was placed by hand. */
  readonly values: Float64Array;
  /** Below this a point is doubtful. */
  readonly usualCut: number;
  /** Whether doubtful points are dropped unasked, as the tracker's own analyses do. */
  readonly isCutByDefault?: boolean;
}

/** A format. It has a method for each kind of thing that its files can hold. */
export interface Reader {
  /** For messages: 'an NWB file'. */
  readonly name: string;
  /** Which of `series` and `animal` mean anything to it. */
  readonly choices?: readonly ('series' | 'animal')[];
  recognizes(source: Source): boolean | Promise<boolean>;
  samples?(source: Source, options: PositionOptions): Promise<Samples>;
  spikes?(source: Source, options: SpikeOptions): Promise<Spikes>;
  /** `name` chooses among a file's tables. */
  intervals?(source: Source, name?: string): Promise<Intervals>;
  /** The names of its tables of intervals. */
  intervalNames?(source: Source): Promise<string[]>;
  invalidTimes?(source: Source): Promise<Intervals | undefined>;
  frameTimes?(source: Source, timeColumn?: string): Promise<FrameTimes>;
}

export interface FrameTimes extends Timed {
  readonly times: Float64Array;
}

/** Whoever the files are read for. */
export interface ReadingListener {
  /** Something that may make the result wrong. */
  warn?(message: string, hint?: string): void;
  /** Something that was assumed. */
  note?(message: string): void;
  progress?(file: string, share: number): void;
  /** Called before each file is read. It may throw to refuse it. */
  opening?(file: string): void;
}
