import { STATE_NAMES } from '../../../decoder/settings.js';
import { causeOf } from '../../../support/errors.js';
import type { DecodedRow, PlaceFields, PlotData, Scrubbed, ScrubRequest } from '../../protocol.js';
import type { Feed } from '../feeds/feed.js';
import { RowHistory, type NumberedRow } from './history.js';
import { axesOf, type PlaceFieldsCache } from './place-fields.js';
import type { KeptRow } from './rows.js';

const MOST_ROWS_IN_SPAN = 1200;
const ROWS_IN_TRAIL = 40;

/** What one element holds. */
export interface Decoded {
  readonly cache: PlaceFieldsCache;
  readonly rows: readonly KeptRow[];
  /** Looks again for the rows' true positions, which may come just after them. */
  readonly settle?: () => void;
}

const toSend = ({ row, shown }: NumberedRow): DecodedRow => ({ row, ...shown });

/** Keeps a small picture of each row that a node gives, since the posteriors of a whole run would not fit. */
export class PosteriorFeed implements Feed {
  readonly takesAll = true;
  private history = new RowHistory();
  private latest: Decoded | undefined;
  /** Counts the batches and the changes of the place fields. It is the page's cursor. */
  private stamp = 0;
  private fields: { readonly placeFields?: PlaceFields; readonly stamp: number } = { stamp: 0 };
  private fault: string | undefined;

  constructor(private readonly decodedIn: (element: unknown) => Decoded | undefined) {}

  take(element: unknown): void {
    try {
      this.latest?.settle?.();
      const decoded = element === null ? undefined : this.decodedIn(element);
      if (decoded === undefined || decoded.rows.length === 0) return;
      // The folds of a recording have a model each, on one grid. Rows on another grid cannot share a picture.
      const [before, now] = [this.latest ?? decoded, decoded].map(({ cache }) => cache.model);
      if (before !== now && JSON.stringify(axesOf(before)) !== JSON.stringify(axesOf(now)))
        this.history = new RowHistory();
      this.latest = decoded;
      this.history.add(decoded.rows, ++this.stamp);
      this.fault = undefined;
    } catch (error) {
      this.fault = causeOf(error);
    }
  }

  read(cursor: number): PlotData | undefined {
    if (this.fault !== undefined) return { kind: 'fault', message: this.fault, cursor };
    if (this.latest === undefined) return undefined;
    const { cache, rows, settle } = this.latest;
    settle?.();
    const placeFields = cache.current();
    if (placeFields !== this.fields.placeFields) this.fields = { placeFields, stamp: ++this.stamp };
    if (cursor >= this.stamp) return undefined;
    return {
      kind: 'decoder',
      cursor: this.stamp,
      axes: axesOf(cache.model),
      stateNames: STATE_NAMES,
      rowCount: this.history.count,
      rows: this.history.since(cursor).map(toSend),
      map: rows.at(-1)!.map,
      placeFields: cursor < this.fields.stamp ? placeFields : undefined,
    };
  }

  scrub({ row, span }: ScrubRequest): Scrubbed {
    const trail = this.history.trailTo(row, ROWS_IN_TRAIL);
    const rows = span && this.history.between(...span, MOST_ROWS_IN_SPAN).map(toSend);
    return { trail: trail.map(toSend), map: trail.at(-1)?.map, rows };
  }
}
