// What Node tells the page, and what the page asks of a live run. Types only, since both sides import them.
import type { Diagram, Difference, NamedValue } from './drawing/diagram.js';

/** Written into the page itself. */
export interface PageData {
  readonly title: string;
  readonly diagram: Diagram;
  /** The id of the group to show first. */
  readonly group?: string;
  /** What differs from an older version. */
  readonly differences?: readonly Difference[];
  /** Present if there is a run behind the page. If that decodes, it names the node to plot from the start. */
  readonly live?: { readonly decoderNode?: string };
}

/** The page asks for each frame when it is ready for one, so a page that stalls costs the run nothing. */
export interface FrameRequest {
  /** The id of the group in view, or '' for the top level. */
  readonly group: string;
  /** For each open plot, by node id, the `cursor` of the last data that it got, or 0. */
  readonly plots: Readonly<Record<string, number>>;
  /** The same, for what has been printed. */
  readonly printed?: number;
}

export interface Frame {
  readonly status: 'waiting' | 'running' | 'completed' | 'idle' | 'stopped' | 'failed';
  /** On the run's own clock. */
  readonly seconds: number;
  readonly failure?: { readonly node?: string; readonly text: string };
  readonly nodes: Readonly<Record<string, NodeStatus>>;
  readonly plots: Readonly<Record<string, PlotData>>;
  readonly properties: readonly LiveProperty[];
  readonly printed?: Printed;
}

/** The end of the run's standard output, and what its nodes have told the user. */
export interface Printed {
  readonly cursor: number;
  readonly text: string;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

export interface NodeStatus {
  /** `failed` is for the node at fault and the groups around it; `aborted`, for others that an error ended. */
  readonly state: 'waiting' | 'running' | 'completed' | 'stopped' | 'aborted' | 'failed';
  readonly count: number;
  /** Elements a second, lately. */
  readonly rate: number;
  readonly last: string;
  /** For a node whose properties can change: the values in force that are not the file's, and its caption with them. */
  readonly given?: readonly NamedValue[];
  readonly caption?: string;
}

export interface LiveProperty {
  /** As `-p` takes it. */
  readonly name: string;
  /** The id of the group that has it, which tells two of one name apart. */
  readonly group?: string;
  readonly type: string;
  readonly description: string;
  readonly value: string;
  readonly choices?: readonly string[];
  /** Whether no node would read a new value. */
  readonly isFixed: boolean;
  readonly whyFixed?: string;
  /** If a node has yet to read the value, a sentence that says when it will. */
  readonly pending?: string;
}

export interface PropertyChange {
  readonly name: string;
  readonly group?: string;
  readonly value: string;
}

/** One element: when it came, which it was (from 1), and what it held. */
export type Sample<Value> = readonly [seconds: number, count: number, value: Value];
/** JSON has no NaN, so a number that is not finite arrives as null. */
export type Numbers = readonly (number | null)[];

/** Values on a grid, as bytes in base 64, row after row: 0 for none, and 1 to 255 from `least` to `most`. */
export interface Raster {
  readonly columns: number;
  readonly rows: number;
  readonly least: number;
  readonly most: number;
  readonly levels: string;
}

export interface TextData {
  readonly kind: 'text';
  readonly samples: readonly Sample<string>[];
}

export interface SeriesData {
  readonly kind: 'series' | 'trace';
  readonly names: readonly string[];
  readonly samples: readonly Sample<Numbers>[];
}

export interface HeatData {
  readonly kind: 'heat';
  readonly shape: readonly number[];
  readonly raster: Raster;
}

export interface Axis {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

export interface PlaceFields {
  readonly axes: readonly Axis[];
  readonly unitCount: number;
  /** Those of the first so many units. */
  readonly fields: readonly { readonly name: string; readonly raster: Raster }[];
  /** What the rasters' values count. */
  readonly measure: string;
}

export interface FieldsData {
  readonly kind: 'fields';
  readonly placeFields: PlaceFields;
}

/** Some of a raster's cells: the first of each run of them, and the one after its last. */
export type Runs = readonly number[];

export interface DecodedRow {
  /** Its number in the run, from 0. */
  readonly row: number;
  /** In the recording's seconds, if there is one. */
  readonly time?: number;
  readonly decoded: Numbers;
  readonly truth?: Numbers;
  /** The probability of each of a classifier's states. */
  readonly states?: Numbers;
  /** For each axis, the posterior summed over the others, as a raster's levels. */
  readonly marginals: readonly string[];
  /** For each axis, the cells of its marginal that the 95% region reaches. */
  readonly regions: readonly Runs[];
}

/** A posterior over the first two axes, with its 95% region. */
export interface PosteriorMap {
  readonly raster: Raster;
  readonly region: Runs;
}

export interface DecoderData {
  readonly kind: 'decoder';
  readonly axes: readonly Axis[];
  readonly stateNames: readonly string[];
  /** How many rows there have been. */
  readonly rowCount: number;
  /** Those of the newest that the page has not had. */
  readonly rows: readonly DecodedRow[];
  /** The newest posterior, if there are two axes or more. */
  readonly map?: PosteriorMap;
  /** Sent when they are new to the page. */
  readonly placeFields?: PlaceFields;
}

/** Asks for a moment of a decoder's run, and for the rows from `span[0]` and before `span[1]`. */
export interface ScrubRequest {
  readonly node: string;
  readonly row: number;
  readonly span?: readonly [from: number, to: number];
}

export interface Scrubbed {
  /** The rows that lead up to that moment. */
  readonly trail: readonly DecodedRow[];
  readonly map?: PosteriorMap;
  /** Evenly spaced, if they are many. */
  readonly rows?: readonly DecodedRow[];
}

export type PlotContent = TextData | SeriesData | HeatData | FieldsData | DecoderData;
export type PlotData = (PlotContent | { readonly kind: 'fault'; readonly message: string }) & {
  readonly cursor: number;
};
