// The state space classifier of Denovellis et al. (2021), on a model's fields.
import type { Backend } from '../../decoder/backends/backend.js';
import { chooseBackend } from '../../decoder/backends/choose.js';
import { walkOn } from '../../decoder/estimators/adaptive/movement.js';
import { EvidenceBuilder } from '../../decoder/evidence.js';
import { type LinearMap, multiplierOf, transpose } from '../../decoder/linear-map.js';
import type { RuntimeOptions } from '../../decoder/options.js';
import { type Evidence, type Plan, type Route, RULED_OUT, type Term } from '../../decoder/plan.js';
import { CLASSIFIER_STATES, resolveSettings, STATE_NAMES } from '../../decoder/settings.js';
import { type Batch, smooth } from '../../decoder/smoother.js';
import type { Steps } from '../../decoder/steps.js';
import type { FloatArray } from '../../decoder/tensor.js';
import { sumOf } from '../../decoder/vectors.js';
import type { BinnedEvent } from './events.js';
import { type Fields, sizesOf } from './fields.js';

/** The variance of a second's continuous movement, in squares of the visited extent. */
const DIFFUSION = 0.4;
/** How long a kind of movement lasts, in the mean. */
const KIND_SECONDS = 1;
const BINS_IN_A_BATCH = 64;
const LEAST_POSTERIOR = 1e-12;

/**
 * Each kind's moves are scaled to sum to 1 over the visited places. If they were not, the kinds that move would lose
 * what they send off the track, and every event in a maze would seem stationary.
 */
function planOf(fields: Fields, binWidth: number): Plan {
  const { grid, visited } = fields;
  const walks = sizesOf(fields).flatMap((size, axis) =>
    grid.shape[axis] > 1 ? [walkOn(grid, axis, 0, DIFFUSION * size ** 2 * binWidth)] : [],
  );
  const kept = new Float64Array(grid.size);
  for (const point of visited) kept[point] = 1;
  multiplierOf(transpose({ kind: 'chain', maps: walks }), grid)(kept);
  const factors = kept.map(() => 0);
  for (const point of visited) factors[point] = 1 / kept[point];

  const stay = Math.exp(-binWidth / KIND_SECONDS);
  const movements: Record<string, LinearMap[]> = {
    stationary: [],
    continuous: [{ kind: 'diagonal', factors }, ...walks],
  };
  const routes = STATE_NAMES.flatMap((before, from) =>
    STATE_NAMES.map((after, to): Route => {
      const factor = from === to ? stay : (1 - stay) / 2;
      const jumps = before === 'fragmented' || after === 'fragmented';
      const map: LinearMap = jumps
        ? { kind: 'total', factor: factor / visited.length }
        : { kind: 'chain', maps: [...movements[after], { kind: 'scale', factor }] };
      return { from, to, map };
    }),
  );
  const stages = [{ kind: 'move', routes }] as const;
  const prior = new Float64Array(CLASSIFIER_STATES * grid.size);
  for (let kind = 0; kind < CLASSIFIER_STATES; kind++) {
    for (const point of visited) prior[kind * grid.size + point] = 1 / (CLASSIFIER_STATES * visited.length);
  }
  return {
    grid,
    scalarType: 'Float32',
    states: CLASSIFIER_STATES,
    stages,
    likelihood: 'shared',
    floor: { least: LEAST_POSTERIOR },
    prior,
  };
}

/** Decodes each event by itself, given all its bins. */
export class Classifier {
  private readonly backend: Backend;
  private readonly plan: Plan;
  private readonly mask: Term;
  private readonly terms: (Term | undefined)[] = [];
  private readonly builder = new EvidenceBuilder();

  constructor(
    private readonly fields: Fields,
    binWidth: number,
    runtime: RuntimeOptions,
  ) {
    const settings = resolveSettings({ steps: fields.grid.shape, decoderType: 'HybridStateSpaceClassifier' });
    this.backend = chooseBackend(settings, runtime);
    this.plan = planOf(fields, binWidth);
    this.mask = this.termOf(() => 0, RULED_OUT);
  }

  /** For each event, the mean chance of each kind over its bins. */
  *kindsOf(events: readonly BinnedEvent[]): Steps<Float64Array[]> {
    const kinds = events.map(() => new Float64Array(CLASSIFIER_STATES));
    yield* this.decode(events, (event, _, kind, posterior) => {
      kinds[event][kind] += sumOf(posterior) / (events[event].firsts.length - 1);
    });
    return kinds;
  }

  /** Calls `take` with each kind's part of each bin's posterior over the grid. */
  *decode(
    events: readonly BinnedEvent[],
    take: (event: number, bin: number, kind: number, posterior: FloatArray) => void,
  ): Steps {
    const { size } = this.fields.grid;
    const batches = events.flatMap((event, index) => this.batchesOf(event, index));
    let next = 0;
    for (const posterior of smooth(batches, this.plan, this.backend)) {
      yield;
      if (!posterior) continue;
      const { event, first, rows } = batches[next++];
      for (let plane = 0; plane < rows * CLASSIFIER_STATES; plane++) {
        const bin = first + Math.floor(plane / CLASSIFIER_STATES);
        take(event, bin, plane % CLASSIFIER_STATES, posterior.subarray(plane * size, (plane + 1) * size));
      }
    }
  }

  dispose(): void {
    this.backend.dispose();
  }

  private batchesOf(binned: BinnedEvent, event: number): (Batch & { event: number; first: number })[] {
    const bins = binned.firsts.length - 1;
    return Array.from({ length: Math.ceil(bins / BINS_IN_A_BATCH) }, (_, batch) => {
      const first = batch * BINS_IN_A_BATCH;
      const evidenceOf = (from: number, to: number): Evidence => this.evidence(binned, first + from, first + to);
      return { event, first, rows: Math.min(BINS_IN_A_BATCH, bins - first), followsGap: batch === 0, evidenceOf };
    });
  }

  private evidence({ firsts, units }: BinnedEvent, from: number, to: number): Evidence {
    const { builder, terms, fields } = this;
    builder.clear();
    for (let bin = from; bin < to; bin++) {
      builder.add(this.mask, 1);
      for (const unit of units.subarray(firsts[bin], firsts[bin + 1])) {
        builder.add((terms[unit] ??= this.termOf((place) => Math.log(fields.shares[unit]![place]), 0)), 1);
      }
      builder.endRow();
    }
    return builder;
  }

  private termOf(whereVisited: (place: number) => number, elsewhere: number): Term {
    const values = new Float32Array(this.fields.grid.size).fill(elsewhere);
    this.fields.visited.forEach((point, place) => (values[point] = whereVisited(place)));
    return { values, revision: 0 };
  }
}
