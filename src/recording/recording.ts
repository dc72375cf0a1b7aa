/** Times in seconds, on some clock. */
export interface Timed {
  /** When its time 0 was, in seconds since 1970, if the file says. */
  readonly origin?: number;
}

export interface Tracking extends Timed {
  readonly file: string;
  /** What in the file it is, where that holds more: a series, an animal. */
  readonly part?: string;
  readonly axes: readonly string[];
  /** Each axis's unit of measure, or '' where the file gives none. */
  readonly measures?: readonly string[];
  /** Each axis's period, or 0 where it is straight. */
  readonly periods?: readonly number[];
  /** Seconds, in order. */
  readonly times: Float64Array;
  /** A row of `axes` for each time, with NaN where tracking was lost. */
  readonly positions: Float64Array;
}

/** Spans of time, in the order of their file. They may overlap. */
export interface Intervals extends Timed {
  readonly starts: Float64Array;
  readonly stops: Float64Array;
}

/** The features of unsorted spikes. */
export interface Marks {
  readonly names: readonly string[];
  /** A row of `names` for each spike. */
  readonly values: Float64Array;
}

export interface Spikes extends Timed {
  readonly file: string;
  /** With marks, these are the channels. */
  readonly unitNames: readonly string[];
  /** Seconds, in any order. */
  readonly times: Float64Array;
  /** For each spike, its unit's place in `unitNames`. */
  readonly units: Int32Array;
  readonly marks?: Marks;
  /** How many clusters were left out for their labels. */
  readonly clustersLeftOut?: number;
  /** When each unit was recorded, by its name, if the file says. */
  readonly observed?: ReadonlyMap<string, Intervals>;
}

/** All on one clock. */
export interface Recording extends Timed {
  /** Absent when a saved model decodes spikes alone. */
  readonly tracking?: Tracking;
  readonly spikes: Spikes;
  /** The seconds that the user has added to the spikes' times. */
  readonly spikeOffset?: number;
  /** The times that its files say to leave out of any analysis. */
  readonly invalid?: Intervals;
  readonly encodeIntervals?: Intervals;
  readonly decodeIntervals?: Intervals;
}
