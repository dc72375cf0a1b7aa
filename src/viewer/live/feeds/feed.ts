import type { PlotData, Scrubbed, ScrubRequest } from '../../protocol.js';

/** What is kept of one node's elements for its plot. Its memory is bounded, and it never throws into the run. */
export interface Feed {
  /** Whether it must see every element. Others get a share when elements come fast. */
  readonly takesAll?: boolean;
  /** `count` says which element of the node this is, from 1. */
  take(value: unknown, count: number): void;
  /** What has come since a page got `cursor`, or undefined if nothing has. */
  read(cursor: number): PlotData | undefined;
  /** Looks back, for one that keeps the whole run. */
  scrub?(request: ScrubRequest): Scrubbed | undefined;
}

/** Gives the run's time. */
export type Seconds = () => number;
