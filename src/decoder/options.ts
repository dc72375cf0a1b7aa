export const SCALAR_TYPES = ['Float32', 'Float64'] as const;
export const DEVICES = ['cpu', 'cuda', 'webgpu'] as const;
export const BACKENDS = ['simd', 'onnx', 'typescript'] as const;
export const ESTIMATORS = ['Bonsai', 'Adaptive'] as const;

// These four are in the order of their numbers in a saved model.
export const ENCODER_TYPES = ['ClusterlessMarks', 'SortedSpikes'] as const;
export const ESTIMATION_METHODS = ['KernelDensity', 'KernelCompression'] as const;
export const DECODER_TYPES = ['StateSpaceDecoder', 'HybridStateSpaceClassifier'] as const;
export const TRANSITIONS_TYPES = ['Uniform', 'RandomWalk', 'Stationary', 'ReciprocalGaussian'] as const;

export type ScalarType = (typeof SCALAR_TYPES)[number];
export type EstimatorName = (typeof ESTIMATORS)[number];
export type Device = (typeof DEVICES)[number];
export type BackendName = (typeof BACKENDS)[number];

/** What a model is, with every default filled in. */
export interface ModelSettings {
  /**
   * `Bonsai` gives upstream's numbers. `Adaptive` learns from the data what that one is told, and needs `binWidth`. The
   * bandwidths, kernels, transitions and mask then apply only to the files that are saved for upstream.
   */
  readonly estimator: EstimatorName;
  readonly scalarType: ScalarType;
  readonly covariateDimensions: number;
  readonly minRange: readonly number[];
  readonly maxRange: readonly number[];
  /** Grid points on each axis, both ends included. */
  readonly steps: readonly number[];
  /**
   * For each axis its period, such as 360, or 0 if it is straight. A circular axis has its points evenly round the
   * circle from `minRange`, and `maxRange` is the last of them, whatever was given.
   */
  readonly period?: readonly number[];
  readonly covariateBandwidth: readonly number[];
  readonly encoderType: (typeof ENCODER_TYPES)[number];
  readonly numUnits: number;
  readonly numChannels: number;
  readonly markDimensions: number;
  readonly markBandwidth: readonly number[];
  readonly estimationMethod: (typeof ESTIMATION_METHODS)[number];
  readonly distanceThreshold: number;
  /** The most kernels in each density; Infinity for no limit. */
  readonly kernelLimit: number;
  readonly decoderType: (typeof DECODER_TYPES)[number];
  readonly transitionsType: (typeof TRANSITIONS_TYPES)[number];
  /** The *variance* of one row's step. */
  readonly sigmaRandomWalk: number;
  readonly stayProbability: number;
  /** What a decode does when it does not say. */
  readonly ignoreNoSpikes: boolean;
  /** Lets the classifier move probability between its states, as the published model does. */
  readonly mixStates: boolean;
  /** Keeps the estimate out of places that no encoded row came near. */
  readonly maskUnvisited: boolean;
  /** A name for each unit or channel. Like the next, it is saved with the model and changes no result. */
  readonly unitNames?: readonly string[];
  readonly covariateNames?: readonly string[];
  /** The seconds that one row spans. */
  readonly binWidth?: number;
}

/** The settings as they were given: one that is null or left out has its default. */
export type GivenSettings = { readonly [Name in keyof ModelSettings]?: ModelSettings[Name] | null };

/** Where a model runs. None of this is saved with it. */
export interface RuntimeOptions {
  /** `cpu` by default. One that is not there is an error. */
  readonly device?: Device;
  /** By default the fastest that is here for the model's shape, which on the CPU is mostly `simd`. */
  readonly backend?: BackendName;
  readonly onWarning?: (message: string) => void;
}

export interface ModelOptions extends GivenSettings, RuntimeOptions {}

export interface LoadOptions extends RuntimeOptions {
  /** `Bonsai` by default, which every saved model holds. `Adaptive` is there only if the model was saved with it. */
  readonly estimator?: EstimatorName;
  /** Turns the mask on or off, whatever was saved. */
  readonly maskUnvisited?: boolean;
}

export interface DecodeOptions {
  /** Leaves out the evidence of silence, −Σλ. */
  readonly ignoreNoSpikes?: boolean;
}

export interface SaveOptions {
  /** Whether a saved model that is already there is replaced; true by default. Any other folder is refused. */
  readonly overwrite?: boolean;
}
