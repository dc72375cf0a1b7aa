import type { PlaceFields, PlotData } from '../../protocol.js';
import type { Feed } from '../feeds/feed.js';
import type { PlaceFieldsCache } from './place-fields.js';

/** The place fields of the model that a node gave, which go on changing as it encodes. */
export class ModelFeed implements Feed {
  private cache: PlaceFieldsCache | undefined;
  private shown: PlaceFields | undefined;
  private revision = 0;

  constructor(private readonly cacheOf: (model: unknown) => PlaceFieldsCache | undefined) {}

  take(model: unknown): void {
    if (model !== null) this.cache = this.cacheOf(model);
  }

  read(cursor: number): PlotData | undefined {
    const placeFields = this.cache?.current();
    if (placeFields === undefined) return undefined;
    if (placeFields !== this.shown) [this.shown, this.revision] = [placeFields, this.revision + 1];
    return cursor < this.revision ? { kind: 'fields', placeFields, cursor: this.revision } : undefined;
  }
}
