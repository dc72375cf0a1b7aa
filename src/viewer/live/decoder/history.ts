import { MEGABYTE } from '../../../support/text-file.js';
import type { KeptRow } from './rows.js';

const RECENT_ROWS = 600;
const MOST_BYTES = 64 * MEGABYTE;
/** What a row takes besides its pictures. */
const BYTES_OF_ROW = 2200;

export interface NumberedRow extends KeptRow {
  /** From 0. */
  readonly row: number;
  /** When it came, by its feed's count of changes. */
  readonly stamp: number;
}

/** The rows of a whole run. When they outgrow their memory, every second one is dropped, but none of the newest. */
export class RowHistory {
  count = 0;
  private recent: NumberedRow[] = [];
  private spaced: NumberedRow[] = [];
  private spacing = 1;

  constructor(private readonly mostBytes = MOST_BYTES) {}

  add(rows: readonly KeptRow[], stamp: number): void {
    for (const kept of rows) {
      const numbered = { ...kept, row: this.count++, stamp };
      this.recent.push(numbered);
      if (numbered.row % this.spacing === 0) this.spaced.push(numbered);
    }
    if (this.recent.length > 2 * RECENT_ROWS) this.recent = this.recent.slice(-RECENT_ROWS);
    const [{ shown, map }] = rows;
    const bytes = BYTES_OF_ROW + shown.marginals.join('').length + (map?.raster.levels.length ?? 0);
    while (this.spaced.length * bytes > this.mostBytes) {
      this.spacing *= 2;
      this.spaced = this.spaced.filter(({ row }) => row % this.spacing === 0);
    }
  }

  /** Those of the newest rows that came after `stamp`. */
  since(stamp: number): NumberedRow[] {
    return this.recent.slice(-RECENT_ROWS).filter((each) => each.stamp > stamp);
  }

  /** At most so many rows, evenly spaced, from `from` and before `to`. */
  between(from: number, to: number, most: number): NumberedRow[] {
    const kept = this.recent.length > 0 && from >= this.recent[0].row ? this.recent : this.spaced;
    const rows = kept.filter(({ row }) => row >= from && row < to);
    const step = Math.ceil(rows.length / most);
    return rows.filter((_, index) => index % step === 0);
  }

  /** The row that is kept at or before `row`, with up to `length` in all leading to it. */
  trailTo(row: number, length: number): NumberedRow[] {
    const reach = row - length >= (this.recent[0]?.row ?? 0) ? length : Math.max(length, this.spacing);
    return this.between(row + 1 - reach, row + 1, reach);
  }
}
