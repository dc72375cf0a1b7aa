import { ShohinError } from '../support/errors.js';
import { formatShape } from '../tensor/tensor.js';
import type { Backend } from './backends/backend.js';
import { chooseBackend } from './backends/choose.js';
import type { EncodedTotals, Estimator, SavedSource, UnitFields } from './estimators/estimator.js';
import { createEstimator } from './estimators/index.js';
import { type EvidenceOf, Filter } from './filter.js';
import { createGrid, type Grid } from './grid.js';
import { marginalsOf } from './marginals.js';
import type {
  BackendName,
  DecodeOptions,
  Device,
  GivenSettings,
  LoadOptions,
  ModelOptions,
  ModelSettings,
  RuntimeOptions,
  SaveOptions,
} from './options.js';
import { PRECISIONS } from './precision.js';
import { readSavedModel } from './saved/read.js';
import { writeSavedModel } from './saved/write.js';
import { resolveSettings, sourceCount } from './settings.js';
import { smooth } from './smoother.js';
import { type SpikeReader, spikeReader, type Spikes } from './spikes.js';
import { finish, type Steps } from './steps.js';
import { posteriorRowShape, type Summarizer } from './summaries.js';
import { checkResultSize, type FloatArray, rowValues, type Tensor, type TensorLike } from './tensor.js';

export interface ModelStatistics extends EncodedTotals {
  /** Marks that were neither encoded nor decoded, because only some of their features were finite numbers. */
  readonly skippedSpikes: number;
}

/** @internal It keeps only the spikes of each batch. */
export interface Smoothing {
  add(observations: TensorLike): void;
  finish(options?: DecodeOptions): Generator<Tensor, void, undefined>;
  /** The same, with a pause that gives nothing after every small piece of work. */
  finishInSteps(options?: DecodeOptions): Generator<Tensor | undefined, void, undefined>;
}

export interface PointProcessModel {
  readonly settings: ModelSettings;
  readonly grid: Grid;
  readonly device: Device;
  readonly backend: BackendName;
  /** Learns from M×D covariates (or 1×D for all the rows) and M×U counts or M×F×C marks. A refused batch changes nothing. */
  encode(covariates: TensorLike, observations: TensorLike): void;
  /** The posterior, M×grid or for the classifier M×3×grid. The filter goes on from the last row that it decoded. */
  decode(observations: TensorLike, options?: DecodeOptions): Tensor;
  /**
   * A posterior for each batch of a recording, given every row before and after it. They are made as they are asked
   * for. It starts from the uniform prior, and leaves the filter of `decode` alone.
   */
  smooth(batches: Iterable<TensorLike>, options?: DecodeOptions): Generator<Tensor, void, undefined>;
  /** @internal `smooth`, for batches that arrive one by one. */
  startSmoothing(): Smoothing;
  /** @internal Does now, with pauses, the fitting that the next decode would have to do all at once. */
  prepare(): Steps;
  /** Makes the next decoded row start from the uniform prior. */
  reset(): void;
  /** The expected spikes in a row at each grid point: units (or channels) × grid. */
  placeFields(): Tensor;
  /** The share of the encoded rows at each grid point, smoothed by the bandwidth. */
  occupancy(): Tensor;
  statistics(): ModelStatistics;
  /** Writes a folder that PointProcessDecoder 0.5 loads too. The filter's state is not saved. */
  save(path: string, options?: SaveOptions): void;
  /** @internal The units of an estimator that sorts marks itself. */
  unitFields(): UnitFields | undefined;
  /** @internal Calls `listener` just before the model is freed, while it can still be read. */
  beforeDispose(listener: () => void): void;
  /** Frees the native memory. After this the model can only be described. */
  dispose(): void;
}

/** A larger model leaves its fitting to `prepare`, which can be interrupted. */
const LARGEST_GRID_FITTED_AT_ONCE = 2 ** 16;

class Model implements PointProcessModel {
  readonly settings: ModelSettings;
  readonly grid: Grid;
  readonly device: Device;
  readonly backend: BackendName;

  readonly #given: GivenSettings;
  readonly #backend: Backend;
  readonly #estimator: Estimator;
  readonly #readSpikes: SpikeReader;
  /** Of a posterior with no rows. */
  readonly #emptyShape: readonly number[];
  readonly #summarizer: Summarizer;
  readonly #lastReaders: (() => void)[] = [];
  #filter?: Filter;
  #weigh?: (spikes: Spikes) => Spikes;
  /** The estimator's revision when it was last refreshed. */
  #refreshed = -1;
  #skippedSpikes = 0;
  #isDisposed = false;

  constructor(given: GivenSettings, runtime: RuntimeOptions, saved?: SavedSource) {
    const settings = (this.settings = resolveSettings(given));
    this.#given = structuredClone(given);
    const backend = (this.#backend = chooseBackend(settings, runtime));
    this.backend = backend.name;
    this.device = runtime.device ?? 'cpu';

    const grid = (this.grid = createGrid(settings));
    this.#emptyShape = [0, ...posteriorRowShape(this).lengths];
    this.#readSpikes = spikeReader(settings);
    const warn = (message: string): void => runtime.onWarning?.(message);
    const estimator = (this.#estimator = createEstimator({ given, settings, grid, backend, warn }));
    this.#summarizer = {
      marginals: (positions) => (this.#isDisposed ? marginalsOf(grid, positions) : backend.marginals(grid, positions)),
      extend: (positions, summary) => estimator.summarize?.(positions, summary) ?? summary,
    };
    if (saved) estimator.restore(saved);
    // A missing device shows now. And a loaded model is about to decode, perhaps live: its first row should not wait.
    if ((!saved && this.device !== 'cpu') || grid.size <= LARGEST_GRID_FITTED_AT_ONCE) this.#ready();
  }

  get summarizer(): Summarizer {
    return this.#summarizer;
  }

  encode(covariates: TensorLike, observations: TensorLike): void {
    this.#checkAlive();
    const spikes = this.#readSpikes(observations);
    const dimensions = this.settings.covariateDimensions;
    const values = rowValues(covariates, 'covariates', { lengths: [dimensions], meaning: 'dimensions' });
    if (covariates.shape[0] !== spikes.rows && covariates.shape[0] !== 1) {
      const expected = `${formatShape([spikes.rows, dimensions])} or ${formatShape([1, dimensions])}`;
      const received = formatShape(covariates.shape);
      const message = `expected covariates of shape ${expected} to match the observations, but received ${received}`;
      throw new ShohinError('bad-shape', message);
    }
    this.#estimator.encode(values, spikes);
    this.#skippedSpikes += spikes.skipped;
  }

  decode(observations: TensorLike, options?: DecodeOptions): Tensor {
    const filter = this.#ready();
    const taken = this.#takeSpikes(observations);
    if (taken.followsGap) this.reset();
    const spikes = (this.#weigh ??= this.#estimator.startWeighing?.())?.(taken) ?? taken;
    return this.#posterior(filter.run(spikes.rows, this.#evidenceOf(spikes, options)), spikes.rows);
  }

  smooth(batches: Iterable<TensorLike>, options?: DecodeOptions): Generator<Tensor, void, undefined> {
    if (typeof batches?.[Symbol.iterator] !== 'function') {
      throw new ShohinError('bad-tensor', 'smooth takes a list of batches', { hint: 'write one batch as [batch]' });
    }
    const smoothing = this.startSmoothing();
    for (const observations of batches) smoothing.add(observations);
    return smoothing.finish(options);
  }

  startSmoothing(): Smoothing {
    const batches: Spikes[] = [];
    const finishInSteps = (options?: DecodeOptions): Generator<Tensor | undefined, void, undefined> =>
      this.#smoothed(batches, options);
    return {
      add: (observations) => void batches.push(this.#takeSpikes(observations)),
      finishInSteps,
      *finish(options) {
        for (const posterior of finishInSteps(options)) if (posterior) yield posterior;
      },
    };
  }

  *#smoothed(taken: readonly Spikes[], options?: DecodeOptions): Generator<Tensor | undefined, void, undefined> {
    yield* this.prepare();
    const { plan, width } = this.#ready();
    const { revision } = this.#estimator;
    let weigh = this.#estimator.startWeighing?.();
    const batches = taken.map((spikes) => {
      const { rows, followsGap } = spikes;
      if (followsGap) weigh = this.#estimator.startWeighing?.();
      return { rows, followsGap, evidenceOf: this.#evidenceOf(weigh?.(spikes) ?? spikes, options) };
    });
    for (const data of smooth(batches, plan, this.#backend)) {
      yield data && this.#posterior(data, data.length / width);
      this.#checkAlive();
      if (this.#estimator.revision !== revision) {
        throw new ShohinError('model-changed', 'the model encoded more rows while it was smoothing');
      }
    }
  }

  *prepare(): Steps {
    const estimator = this.#estimator;
    this.#checkAlive();
    while (this.#refreshed !== estimator.revision) {
      const { revision } = estimator;
      const steps = estimator.refresh();
      // During a pause it may learn more, or a decode may do the same work first.
      while (estimator.revision === revision && this.#refreshed !== revision) {
        if (steps.next().done) this.#refreshed = revision;
        else yield;
        this.#checkAlive();
      }
      steps.return();
    }
  }

  reset(): void {
    if (!this.#isDisposed) this.#filter?.reset();
    this.#weigh = undefined;
  }

  placeFields(): Tensor {
    this.#ready();
    const sources = sourceCount(this.settings);
    const { size, shape } = this.grid;
    checkResultSize('a table of place fields', [sources, size], 'use fewer steps');
    const data = new PRECISIONS[this.settings.scalarType].Array(sources * size);
    for (let source = 0; source < sources; source++) data.set(this.#estimator.ratesOf(source), source * size);
    return { shape: [sources, ...shape], data };
  }

  occupancy(): Tensor {
    this.#ready();
    const data = new PRECISIONS[this.settings.scalarType].Array(this.grid.size);
    data.set(this.#estimator.occupancy() ?? []);
    return { shape: this.grid.shape, data };
  }

  statistics(): ModelStatistics {
    return { ...this.#estimator.totals(), skippedSpikes: this.#skippedSpikes };
  }

  save(path: string, options?: SaveOptions): void {
    this.#ready();
    const { given = this.#given, ...contents } = this.#estimator.save();
    writeSavedModel(path, { ...contents, given, settings: resolveSettings(given) }, options?.overwrite ?? true);
  }

  unitFields(): UnitFields | undefined {
    this.#ready();
    return this.#estimator.unitFields?.();
  }

  beforeDispose(listener: () => void): void {
    this.#lastReaders.push(listener);
  }

  dispose(): void {
    for (const listener of this.#lastReaders.splice(0)) listener();
    this.#isDisposed = true;
    this.#backend.dispose();
  }

  /** The filter, once the estimator has caught up with what it encoded. */
  #ready(): Filter {
    this.#checkAlive();
    if (this.#refreshed !== this.#estimator.revision) finish(this.prepare());
    const plan = this.#estimator.plan();
    const earlier = this.#filter;
    if (earlier?.plan === plan) return earlier;
    const filter = (this.#filter = new Filter(plan, this.#backend));
    if (earlier?.hasRun && earlier.plan.states === plan.states) filter.goOnFrom(earlier);
    earlier?.dispose();
    return filter;
  }

  #evidenceOf(spikes: Spikes, given?: DecodeOptions): EvidenceOf {
    const options = { ignoreNoSpikes: given?.ignoreNoSpikes ?? this.settings.ignoreNoSpikes };
    return (from, to) => this.#estimator.evidence(spikes, from, to, options);
  }

  #takeSpikes(observations: TensorLike): Spikes {
    const spikes = this.#readSpikes(observations);
    this.#skippedSpikes += spikes.skipped;
    return spikes;
  }

  #posterior(data: FloatArray, rows: number): Tensor {
    const shape = this.#emptyShape.slice();
    shape[0] = rows;
    return { shape, data };
  }

  #checkAlive(): void {
    if (this.#isDisposed) throw new ShohinError('model-disposed', 'the model has been disposed');
  }
}

/** `createPointProcessModel`, for operators, which cannot wait. */
export function createModel({ device, backend, onWarning, ...given }: ModelOptions = {}): PointProcessModel {
  return new Model(given, { device, backend, onWarning });
}

/** `loadPointProcessModel`, for operators, which cannot wait. */
export function loadModel(path: string, { maskUnvisited, estimator, ...runtime }: LoadOptions = {}): PointProcessModel {
  const { given, source } = readSavedModel(path, runtime.onWarning);
  if (estimator === 'Adaptive' && given.estimator !== estimator) {
    throw new ShohinError('no-model', 'cannot load an Adaptive model: the folder holds only the Bonsai estimator', {
      file: path,
      hint: 'load it as Bonsai, or encode again with Adaptive',
    });
  }
  if (estimator === 'Adaptive' && maskUnvisited) {
    throw new ShohinError('bad-option', 'the Adaptive estimator has no mask: it keeps to the visited places by itself');
  }
  return new Model({ ...given, estimator, maskUnvisited: maskUnvisited ?? given.maskUnvisited }, runtime, source);
}

export function isModel(value: unknown): value is PointProcessModel {
  return value instanceof Model;
}
