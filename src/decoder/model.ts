import { ShohinError } from '../support/errors.js';
import type { Backend } from './backends/backend.js';
import { chooseBackend } from './backends/choose.js';
import { GridEvaluator } from './density/grid-evaluator.js';
import { Encoder } from './encoder.js';
import { Filter } from './filter.js';
import { createGrid, type Grid } from './grid.js';
import { Likelihood } from './likelihood.js';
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
import { ratesOf } from './rates.js';
import { readSavedModel } from './saved/read.js';
import { writeSavedModel } from './saved/write.js';
import { resolveSettings } from './settings.js';
import { smooth } from './smoother.js';
import { type SpikeReader, spikeReader, type Spikes } from './spikes.js';
import { posteriorRowShape } from './summaries.js';
import { checkResultSize, type FloatArray, type Tensor, type TensorLike } from './tensor.js';
import { reversed, routesOf, stateCount, usesSigma } from './transitions.js';

export interface ModelStatistics {
  readonly encodedRows: number;
  /** Rows that were not encoded, because their covariate was not a finite number. */
  readonly skippedRows: number;
  /** Marks that were neither encoded nor decoded, because only some of their features were finite numbers. */
  readonly skippedSpikes: number;
  /** The spikes encoded for each unit or channel. */
  readonly spikeCounts: readonly number[];
  readonly occupancyKernels: number;
  /** The kernels of each unit or channel. */
  readonly kernels: readonly number[];
}

/** @internal It keeps only the spikes of each batch. */
export interface Smoothing {
  add(observations: TensorLike): void;
  finish(options?: DecodeOptions): Generator<Tensor, void, undefined>;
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
  /** Makes the next decoded row start from the uniform prior. */
  reset(): void;
  /** The expected spikes in a row at each grid point: units (or channels) × grid. */
  placeFields(): Tensor;
  /** The share of the encoded rows at each grid point, smoothed by the bandwidth. */
  occupancy(): Tensor;
  statistics(): ModelStatistics;
  /** Writes a folder that PointProcessDecoder 0.5 loads too. The filter's state is not saved. */
  save(path: string, options?: SaveOptions): void;
  /** Frees the native memory. After this the model can only be described. */
  dispose(): void;
}

class Model implements PointProcessModel {
  readonly settings: ModelSettings;
  readonly grid: Grid;
  readonly device: Device;
  readonly backend: BackendName;

  readonly #given: GivenSettings;
  readonly #backend: Backend;
  readonly #readSpikes: SpikeReader;
  readonly #encoder: Encoder;
  readonly #likelihood: Likelihood;
  readonly #forward: Filter;
  #backward?: Filter;
  readonly #rowShape: readonly number[];
  #state: FloatArray;
  #skippedSpikes = 0;
  #isDisposed = false;

  constructor(given: GivenSettings, runtime: RuntimeOptions, restore?: (encoder: Encoder) => void) {
    const settings = (this.settings = resolveSettings(given));
    const { scalarType } = settings;
    this.#given = structuredClone(given);
    this.#backend = chooseBackend(settings, runtime);
    this.backend = this.#backend.name;
    this.device = runtime.device ?? 'cpu';

    const grid = (this.grid = createGrid(settings));
    this.#rowShape = posteriorRowShape(this).lengths;
    this.#readSpikes = spikeReader(settings);
    this.#encoder = new Encoder(settings, new GridEvaluator(grid, this.#backend, PRECISIONS[scalarType].leastDensity));
    restore?.(this.#encoder);
    this.#likelihood = new Likelihood(settings, this.#encoder);
    const plan = { grid, scalarType, states: stateCount(settings), routes: routesOf(settings, grid) };
    this.#forward = new Filter({ ...plan, direction: 'forward' }, this.#backend, this.#likelihood);
    this.#state = this.#forward.uniformState();
    // A loaded model is about to decode, perhaps live, so its first row should not wait for the densities.
    if (restore) this.#likelihood.refresh();

    if (usesSigma(settings) && typeof given.sigmaRandomWalk !== 'number') {
      const sigma = Number(settings.sigmaRandomWalk.toPrecision(4));
      runtime.onWarning?.(`SigmaRandomWalk is not set, so it is ${sigma}, the square of the mean grid step`);
    }
  }

  encode(covariates: TensorLike, observations: TensorLike): void {
    this.#checkAlive();
    const spikes = this.#readSpikes(observations);
    this.#encoder.encode(covariates, spikes);
    this.#skippedSpikes += spikes.skipped;
  }

  decode(observations: TensorLike, options?: DecodeOptions): Tensor {
    this.#checkAlive();
    const ignoreNoSpikes = options?.ignoreNoSpikes ?? this.settings.ignoreNoSpikes;
    return this.#posterior(this.#forward.run(this.#takeSpikes(observations), this.#state, ignoreNoSpikes));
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
    const spikes: Spikes[] = [];
    return {
      add: (observations) => void spikes.push(this.#takeSpikes(observations)),
      finish: (options) => this.#smoothed(spikes, options),
    };
  }

  *#smoothed(spikes: readonly Spikes[], options?: DecodeOptions): Generator<Tensor, void, undefined> {
    this.#checkAlive();
    const { plan } = this.#forward;
    const backwardPlan = { ...plan, routes: reversed(plan.routes), direction: 'backward' } as const;
    this.#backward ??= new Filter(backwardPlan, this.#backend, this.#likelihood);
    const ignoreNoSpikes = options?.ignoreNoSpikes ?? this.settings.ignoreNoSpikes;
    const { revision } = this.#encoder;
    for (const data of smooth(spikes, this.#forward, this.#backward, ignoreNoSpikes)) {
      yield this.#posterior(data);
      this.#checkAlive();
      if (this.#encoder.revision !== revision) {
        throw new ShohinError('model-changed', 'the model encoded more rows while it was smoothing');
      }
    }
  }

  reset(): void {
    this.#state = this.#forward.uniformState();
  }

  placeFields(): Tensor {
    this.#checkAlive();
    const precision = PRECISIONS[this.settings.scalarType];
    const { length } = this.#encoder.densities;
    const { size, shape } = this.grid;
    checkResultSize('a table of place fields', [length, size], 'use fewer steps');
    const data = new precision.Array(length * size);
    for (let source = 0; source < length; source++) data.set(ratesOf(this.#encoder, source, precision), source * size);
    return { shape: [length, ...shape], data };
  }

  occupancy(): Tensor {
    this.#checkAlive();
    const data = new PRECISIONS[this.settings.scalarType].Array(this.grid.size);
    data.set(this.#encoder.occupancy.onGrid() ?? []);
    return { shape: this.grid.shape, data };
  }

  statistics(): ModelStatistics {
    const { rows, skippedRows, spikeCounts, occupancy, densities } = this.#encoder;
    return {
      encodedRows: rows,
      skippedRows,
      skippedSpikes: this.#skippedSpikes,
      spikeCounts: [...spikeCounts],
      occupancyKernels: occupancy.count,
      kernels: densities.map(({ count }) => count),
    };
  }

  save(path: string, options?: SaveOptions): void {
    this.#checkAlive();
    const contents = { given: this.#given, settings: this.settings, encoder: this.#encoder };
    writeSavedModel(path, contents, options?.overwrite ?? true);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#backend.dispose();
  }

  #takeSpikes(observations: TensorLike): Spikes {
    const spikes = this.#readSpikes(observations);
    this.#skippedSpikes += spikes.skipped;
    return spikes;
  }

  #posterior(data: FloatArray): Tensor {
    return { shape: [data.length / this.#forward.width, ...this.#rowShape], data };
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
export function loadModel(path: string, { maskUnvisited, ...runtime }: LoadOptions = {}): PointProcessModel {
  const { given, restore } = readSavedModel(path, runtime.onWarning);
  return new Model({ ...given, maskUnvisited: maskUnvisited ?? given.maskUnvisited }, runtime, restore);
}

export function isModel(value: unknown): value is PointProcessModel {
  return value instanceof Model;
}
