import type { DecoderPlot } from '../../../compiler/for-tools.js';
import type { Node } from '../../../compiler/node.js';
import type { PointProcessModel } from '../../../decoder/model.js';
import type { Tensor } from '../../../decoder/tensor.js';
import type { Execution } from '../../../runtime/execution.js';
import type { Feed } from '../feeds/feed.js';
import { isGrid } from '../preview.js';
import type { Tally } from '../tally.js';
import { ModelFeed } from './model-feed.js';
import { PlaceFieldsCache } from './place-fields.js';
import { PosteriorFeed, type Decoded } from './posterior-feed.js';
import { accompany, isSameDecoding, rowsOf, type KeptRow } from './rows.js';

function ownPlot(node: Node): DecoderPlot | undefined {
  return node.outputType === undefined ? undefined : node.definition?.decoderPlot;
}

interface ModelWatch {
  readonly cache: PlaceFieldsCache;
  /** The batch that it decoded last. The nodes that pass this on share its rows, and so what each knows of them. */
  last?: { readonly posterior: Tensor; readonly rows: readonly KeptRow[] };
}

/** Gives the feeds of the nodes that carry a model or its posteriors. */
export class DecoderFeeds {
  private readonly watches = new WeakMap<PointProcessModel, ModelWatch>();
  private readonly plotsByType = new Map<Node['outputType'], DecoderPlot>();
  private readonly givingPairs: readonly Node[];

  constructor(
    private readonly execution: Execution,
    private readonly nodes: readonly Node[],
    private readonly tallyOf: (node: Node) => Pick<Tally, 'last' | 'count'> | undefined,
  ) {
    for (const node of nodes) {
      const plot = ownPlot(node);
      if (plot?.followsType) this.plotsByType.set(node.outputType, plot);
    }
    this.givingPairs = nodes.filter(({ outputType: type }) => type?.kind === 'tuple' && type.args.length === 2);
  }

  /**
   * The decoder's own plot opens by itself: at the first node that has the true position too, if one has. Where two
   * decoders are joined it opens at the join, since only one of them may be in use.
   */
  nodeToShow(): Node | undefined {
    const decoding = this.nodes.filter((node) => this.plotOf(node)?.kind === 'posterior');
    const isJoin = (node: Node): boolean => this.inputsOf(node).filter((input) => decoding.includes(input)).length > 1;
    return decoding.find(isJoin) ?? decoding.find((node) => this.plotOf(node)!.hasTruth) ?? decoding[0];
  }

  feedFor(node: Node): Feed | undefined {
    const plot = this.plotOf(node);
    if (plot === undefined) return undefined;
    if (plot.kind === 'model') return new ModelFeed((element) => this.watchBehind(element, plot, node)?.cache);
    const inputs = this.inputsOf(node);
    return new PosteriorFeed((element) => this.decodedIn(element, plot, node, inputs));
  }

  private inputsOf(node: Node): Node[] {
    return this.nodes.filter(({ successors }) => successors.some(({ target }) => target === node));
  }

  private plotOf(node: Node): DecoderPlot | undefined {
    return ownPlot(node) ?? this.plotsByType.get(node.outputType);
  }

  private decodedIn(element: unknown, plot: DecoderPlot, node: Node, inputs: readonly Node[]): Decoded | undefined {
    const watch = this.watchBehind(element, plot, node);
    if (watch === undefined) return undefined;
    watch.cache.hasDecoded = true;
    const batch = plot.batch?.(element);
    const posterior = (batch?.posterior ?? element) as Tensor;
    if (batch === undefined || watch.last === undefined || !isSameDecoding(watch.last.posterior, posterior)) {
      watch.last = { posterior, rows: rowsOf(watch.cache.model, posterior) };
    }
    const { rows } = watch.last;
    if (batch !== undefined) return (accompany(rows, batch), { cache: watch.cache, rows });
    // A smoother gives its rows long after their spikes came, when its input's last element is another batch's.
    const isOfLastInput = (input: Node): boolean => this.tallyOf(input)?.count === this.tallyOf(node)?.count;
    const observations = inputs
      .filter(isOfLastInput)
      .map((input) => this.tallyOf(input)?.last)
      .find(isGrid);
    const settle = (): void => accompany(rows, { truth: observations && this.positionsPairedWith(observations, rows) });
    settle();
    return { cache: watch.cache, rows, settle };
  }

  /** A workflow that goes on learning pairs the very spikes that it decodes with where the animal was. */
  private positionsPairedWith(observations: object, rows: readonly KeptRow[]): ArrayLike<number> | undefined {
    const size = rows.length * (rows[0]?.shown.decoded.length ?? 0);
    for (const node of this.givingPairs) {
      const [first, second] = (this.tallyOf(node)?.last ?? []) as unknown[];
      const isPositions = second === observations && isGrid(first) && first.data.length === size;
      if (isPositions) return Array.from(first.data, Number);
    }
    return undefined;
  }

  private watchBehind(element: unknown, plot: DecoderPlot, node: Node): ModelWatch | undefined {
    const context = this.execution.nodeRun(node);
    let model: PointProcessModel;
    try {
      model = plot.model(element, context.properties, context) as PointProcessModel;
    } catch {
      // A batch can outlive its model, and then there is no grid to show it on.
      return undefined;
    }
    if (!this.watches.has(model)) this.watches.set(model, { cache: new PlaceFieldsCache(model) });
    return this.watches.get(model);
  }
}
