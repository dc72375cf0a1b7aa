import type { Grid } from '../grid.js';
import type { ModelSettings } from '../options.js';
import { blockCapacityOf, foldOf } from './factors.js';

/** How many numbers of their kernels' factors all channels together may keep. */
const MOST_KEPT_FACTORS = 2 ** 25;

/** Heights and one side's factors are each raised by 2 to this power, which keeps Float32 products from underflow. */
export const BOOST_LOG2 = 56;

/** How many of each channel's blocks keep their factors from one mark to the next. */
export function keptBlocksOf(grid: Grid, { numChannels }: ModelSettings): number {
  const { lines, columns } = foldOf(grid);
  return Math.ceil(MOST_KEPT_FACTORS / (numChannels * blockCapacityOf(grid) * (lines + columns)));
}
