import { Decode } from '../../../../operators/point-process/decoding.js';
import { modelNamed } from '../../../../operators/point-process/models.js';
import { Model } from '../../../../operators/kit/decoder-types.js';
import { DecodedBatch, type DecodedBatchValue } from '../../../../operators/recording/types.js';
import type { Node } from '../../../compiler/node.js';
import type { PointProcessModel } from '../../../decoder/model.js';
import type { Tensor } from '../../../decoder/tensor.js';
import type { Execution } from '../../../runtime/execution.js';
import type { Feed } from '../feeds/feed.js';
import { ModelFeed } from './model-feed.js';
import { PlaceFieldsCache } from './place-fields.js';
import { PosteriorFeed, type Batch } from './posterior-feed.js';

const decodes = (node: Node): boolean => node.definition === Decode && node.outputType !== undefined;
const givesBatches = (node: Node): boolean => node.outputType === DecodedBatch;

function alignedBatch(value: unknown): Batch {
  const { Posterior, Time, Position, recording } = value as DecodedBatchValue;
  const truth = recording.source.tracking && (Position.data as Float64Array);
  return { posterior: Posterior as Tensor, times: Time.data as Float64Array, truth };
}

/** The decoder's own plot opens by itself: at the first node that has the true position too, if one has. */
export function decoderToShow(nodes: readonly Node[]): Node | undefined {
  return nodes.find(givesBatches) ?? nodes.find(decodes);
}

/** Gives the feeds of the nodes that carry a model or its posteriors. */
export class DecoderFeeds {
  private readonly caches = new WeakMap<PointProcessModel, PlaceFieldsCache>();

  constructor(private readonly execution: Execution) {}

  feedFor(node: Node): Feed | undefined {
    if (node.outputType === Model) return new ModelFeed((model) => this.cacheOf(model));
    if (givesBatches(node)) {
      return new PosteriorFeed(alignedBatch, (batch) => this.cacheNamed((batch as DecodedBatchValue).Name, node));
    }
    if (!decodes(node)) return undefined;
    return new PosteriorFeed(
      (posterior) => ({ posterior: posterior as Tensor }),
      () => this.cacheNamed(this.execution.nodeRun(node).properties.Name as string, node),
    );
  }

  private cacheNamed(name: string, node: Node): PlaceFieldsCache | undefined {
    try {
      return this.cacheOf(modelNamed(name, this.execution.nodeRun(node)));
    } catch {
      // A batch can outlive its model, and then there is no grid to show it on.
      return undefined;
    }
  }

  private cacheOf(model: PointProcessModel): PlaceFieldsCache {
    if (!this.caches.has(model)) this.caches.set(model, new PlaceFieldsCache(model));
    return this.caches.get(model)!;
  }
}
