import { basename } from 'node:path';
import type { Run } from '../../api/run.js';
import { descendants, type Node } from '../../compiler/node.js';
import { TICKS_PER_MILLISECOND } from '../../runtime/clock.js';
import { causeOf, ShohinError } from '../../support/errors.js';
import { formatProblem } from '../../support/problem.js';
import { Types } from '../../dotnet/index.js';
import { diagramOf } from '../diagram/from-workflow.js';
import { wordsFor } from '../diagram/labels.js';
import { writtenProperties } from '../diagram/properties.js';
import type {
  Frame,
  FrameRequest,
  NodeStatus,
  PageData,
  PlotData,
  PropertyChange,
  Scrubbed,
  ScrubRequest,
} from '../protocol.js';
import { DecoderFeeds } from './decoder/feeds.js';
import { FeedByType } from './feeds/choose.js';
import { preview } from './preview.js';
import { RunProperties } from './properties/run-properties.js';
import { Tally } from './tally.js';
import { Transcript } from './transcript.js';

const TICK_MILLISECONDS = 100;

/** Watches a run's nodes, and says how things stand whenever a page asks. */
export class Monitor {
  private readonly nodes: ReadonlyMap<string, Node>;
  private readonly tallies = new Map<string, Tally>();
  private readonly properties: RunProperties;
  private readonly transcript = new Transcript();
  private readonly decoderFeeds: DecoderFeeds;
  private readonly origin = performance.now();
  private ticker: NodeJS.Timeout | undefined;
  private endedAt: number | undefined;

  /** It starts to watch at once, so the run must not have started. */
  constructor(private readonly run: Run) {
    const { execution, compilation } = run;
    if (execution.hasStarted || execution.settings.watch !== undefined) {
      const state = execution.hasStarted ? 'has started' : 'has a view';
      throw new ShohinError('cannot-view', `the run ${state} already`, {
        hint: 'await viewRun(run) once, before run.start()',
      });
    }
    this.nodes = new Map([...descendants(compilation.graph)].map((node) => [node.id, node]));
    this.decoderFeeds = new DecoderFeeds(execution, [...this.nodes.values()], ({ id }) => this.tallies.get(id));
    this.properties = new RunProperties(run, (node) => !['waiting', 'running'].includes(this.stateOf(node)));
    execution.settings = {
      ...execution.settings,
      ...this.transcript.tap(execution.settings),
      watched: true,
      watch: ({ id }) => (this.nodes.has(id) ? this.tallyOf(this.nodes.get(id)!) : undefined),
      watchStart: this.properties.reads.watchStart,
    };
    this.ticker = setInterval(() => this.tick(), TICK_MILLISECONDS).unref();
    void execution.concluded.then(() => {
      this.tick();
      this.endedAt = this.seconds();
      this.detach();
    });
  }

  detach(): void {
    clearInterval(this.ticker);
  }

  pageData(): PageData {
    const { compilation } = this.run;
    const live = { decoderNode: this.decoderFeeds.nodeToShow()?.id };
    return { title: basename(compilation.document.file), diagram: diagramOf(compilation), live };
  }

  frame(request: FrameRequest): Frame {
    const { execution, compilation } = this.run;
    const { failure, outcome, hasStarted } = execution;
    const group = this.nodes.get(request.group);
    const inView = (request.group === '' ? compilation.graph : group?.graph)?.nodes ?? [];
    const plotted = Object.keys(request.plots).flatMap((id) => this.nodes.get(id) ?? []);
    const shown = [...inView, ...plotted].filter((node) => node.outputType !== undefined);
    return {
      status: this.endedAt !== undefined ? outcome! : hasStarted ? 'running' : 'waiting',
      seconds: this.seconds(),
      failure: failure && { node: failure.node?.id, text: formatProblem(failure.problem) },
      nodes: Object.fromEntries(shown.map((node) => [node.id, this.statusOf(node)])),
      plots: Object.fromEntries(plotted.flatMap((node) => this.plotOf(node, request.plots[node.id]))),
      properties: [...new Set([undefined, group])].flatMap((owner) => this.properties.list(owner)),
      printed: this.transcript.read(request.printed ?? 0),
    };
  }

  change(change: PropertyChange): void {
    this.properties.change(change, this.nodes.get(change.group ?? ''));
  }

  scrub(request: ScrubRequest): Scrubbed | undefined {
    return this.tallies.get(request.node)?.feed.scrub?.(request);
  }

  private readonly seconds = (): number => {
    const { hasStarted, clock } = this.run.execution;
    return this.endedAt ?? (hasStarted ? clock.elapsedTicks / TICKS_PER_MILLISECOND / 1000 : 0);
  };

  private tick(): void {
    const seconds = (performance.now() - this.origin) / 1000;
    for (const tally of this.tallies.values()) tally.tick(seconds);
  }

  private tallyOf(node: Node): Tally {
    if (!this.tallies.has(node.id)) {
      const feed =
        this.decoderFeeds.feedFor(node) ??
        new FeedByType(node.outputType ?? Types.Dynamic, this.seconds, node.definition?.plot);
      this.tallies.set(node.id, new Tally(feed));
    }
    return this.tallies.get(node.id)!;
  }

  private statusOf(node: Node): NodeStatus {
    const { count, rate, last } = this.tallyOf(node);
    const state = this.stateOf(node);
    const given = this.properties.givenTo(node);
    const { element, graph, wrapped } = node.source;
    const values = given && [...writtenProperties(element, graph !== undefined), ...given];
    return {
      state,
      count,
      rate: state === 'running' ? rate : 0,
      last: count === 0 ? '' : preview(node.outputType!, last),
      given,
      caption: values && wordsFor(node.typeName, wrapped, values).caption,
    };
  }

  private stateOf(node: Node): NodeStatus['state'] {
    const culprit = this.run.execution.failure?.node?.id;
    if (culprit === node.id || culprit?.startsWith(`${node.id}/`)) return 'failed';
    return this.subscriptionOf(node);
  }

  /** A node that is fused into the one around it has that one's subscription. */
  private subscriptionOf(node: Node): NodeStatus['state'] {
    const { subscription, count } = this.tallyOf(node);
    return subscription ?? (count > 0 && node.parent !== undefined ? this.subscriptionOf(node.parent) : 'waiting');
  }

  private plotOf(node: Node, cursor: number): [string, PlotData][] {
    const tally = this.tallyOf(node);
    tally.notePlotted();
    try {
      const data = tally.feed.read(cursor);
      return data === undefined ? [] : [[node.id, data]];
    } catch (error) {
      // One element that cannot be plotted must not take the rest of the page with it.
      return [[node.id, { kind: 'fault', message: causeOf(error), cursor }]];
    }
  }
}
