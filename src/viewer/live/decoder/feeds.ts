import type { DecoderPlot } from '../../../compiler/for-tools.js';
import type { Node } from '../../../compiler/node.js';
import type { PointProcessModel } from '../../../decoder/model.js';
import type { Execution } from '../../../runtime/execution.js';
import type { Feed } from '../feeds/feed.js';
import { ModelFeed } from './model-feed.js';
import { PlaceFieldsCache } from './place-fields.js';
import { PosteriorFeed, type Batch } from './posterior-feed.js';

function ownPlot(node: Node): DecoderPlot | undefined {
  return node.outputType === undefined ? undefined : node.definition?.decoderPlot;
}

/** Gives the feeds of the nodes that carry a model or its posteriors. */
export class DecoderFeeds {
  private readonly caches = new WeakMap<PointProcessModel, PlaceFieldsCache>();
  private readonly plotsByType = new Map<Node['outputType'], DecoderPlot>();

  constructor(
    private readonly execution: Execution,
    private readonly nodes: readonly Node[],
  ) {
    for (const node of nodes) {
      const plot = ownPlot(node);
      if (plot?.followsType) this.plotsByType.set(node.outputType, plot);
    }
  }

  /** The decoder's own plot opens by itself: at the first node that has the true position too, if one has. */
  nodeToShow(): Node | undefined {
    const decoding = this.nodes.filter((node) => this.plotOf(node)?.kind === 'posterior');
    return decoding.find((node) => this.plotOf(node)!.hasTruth) ?? decoding[0];
  }

  feedFor(node: Node): Feed | undefined {
    const plot = this.plotOf(node);
    if (plot === undefined) return undefined;
    const cacheOf = (element: unknown): PlaceFieldsCache | undefined => this.cacheBehind(element, plot, node);
    if (plot.kind === 'model') return new ModelFeed(cacheOf);
    return new PosteriorFeed((element) => (plot.batch?.(element) ?? { posterior: element }) as Batch, cacheOf);
  }

  private plotOf(node: Node): DecoderPlot | undefined {
    return ownPlot(node) ?? this.plotsByType.get(node.outputType);
  }

  private cacheBehind(element: unknown, plot: DecoderPlot, node: Node): PlaceFieldsCache | undefined {
    const context = this.execution.nodeRun(node);
    let model: PointProcessModel;
    try {
      model = plot.model(element, context.properties, context) as PointProcessModel;
    } catch {
      // A batch can outlive its model, and then there is no grid to show it on.
      return undefined;
    }
    if (!this.caches.has(model)) this.caches.set(model, new PlaceFieldsCache(model));
    return this.caches.get(model)!;
  }
}
