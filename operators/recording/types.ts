import type { Grid } from '../../src/decoder/grid.js';
import { ENCODER_TYPES, ESTIMATORS } from '../../src/decoder/options.js';
import type { BinnedRecording as BinnedValue } from '../../src/recording/binned-recording.js';
import type { Decoding as DecodingValue } from '../../src/recording/decoding.js';
import type { Recording as RecordingValue } from '../../src/recording/recording.js';
import { count } from '../../src/recording/report/format.js';
import type { SavedLayout } from '../../src/recording/saved-layout.js';
import { type ModelSettings, settled } from '../../src/recording/settings.js';
import { arrayOf, defineClass, type MemberDefinition, nullableOf, type Type, Types } from '../../src/dotnet/index.js';
import { Tensor, type TensorValue } from '../kit/arrays/tensor.js';
import { EncoderType, EstimationMethod, Estimator } from '../kit/decoder-types.js';

export const NAMESPACE = 'Shohin.Recording';

export interface SavedModel extends SavedLayout {
  readonly path: string;
  readonly settings: ModelSettings;
  readonly isMasked: boolean;
}

export interface LoadedRecording extends RecordingValue {
  readonly savedModel?: SavedModel;
}

export type BinnedLoadedRecording = BinnedValue<LoadedRecording>;

export interface SettingsValue extends ModelSettings {
  readonly recording: BinnedLoadedRecording;
  /** Those that the user set. */
  readonly given: Partial<ModelSettings>;
  readonly isMasked: boolean;
  readonly method: number;
  readonly distanceThreshold: number;
  readonly kernelLimit: number | null;
}

/** Some decoded bins. Each tensor has a row a bin. */
export interface DecodedBatchValue {
  /** The name of the model. */
  readonly Name: string;
  /** The start of each bin, in seconds. */
  readonly Time: TensorValue;
  /** NaN where it is not known. */
  readonly Position: TensorValue;
  readonly Posterior: TensorValue;
  readonly MaximumAPosterioriEstimate: TensorValue;
  readonly Estimate: TensorValue;
  readonly Spread: TensorValue;
  readonly recording: BinnedValue;
  readonly grid: Grid;
  /** The row of the decoded part that its first bin is. */
  readonly first: number;
}

function defineType<Value>(
  name: string,
  members: Readonly<Record<string, readonly [Type, (value: Value) => unknown]>>,
  toText: (value: Value) => string,
): Type<Value> {
  const list: MemberDefinition<Value>[] = Object.entries(members).map(([name, [type, get]]) => ({ name, type, get }));
  return defineClass({ name, namespace: NAMESPACE, members: list, toText });
}

const [Doubles, Strings, OptionalInt32] = [arrayOf(Types.Double), arrayOf(Types.String), nullableOf(Types.Int32)];

export const Recording = defineType<LoadedRecording>(
  'Recording',
  {
    UnitNames: [Strings, ({ spikes }) => spikes.unitNames],
    SpikeCount: [Types.Int32, ({ spikes }) => spikes.times.length],
  },
  ({ spikes }) => `${count(spikes.times.length, 'spike')} of ${count(spikes.unitNames.length, 'unit')}`,
);

export const BinnedRecording = defineType<BinnedLoadedRecording>(
  'BinnedRecording',
  {
    BinCount: [Types.Int32, ({ starts }) => starts.length],
    EncodingBinCount: [Types.Int32, ({ encoded }) => encoded.length],
  },
  ({ starts, unitNames }) => `${count(starts.length, 'bin')} of ${count(unitNames.length, 'unit')}`,
);

/** Its members have the names of the model's properties, to be mapped onto them. */
export const Settings = defineType<SettingsValue>(
  'Settings',
  {
    IsSaved: [Types.Boolean, ({ recording }) => recording.source.savedModel !== undefined],
    Path: [Types.String, ({ recording }) => recording.source.savedModel?.path ?? null],
    Estimator: [Estimator, ({ estimator }) => ESTIMATORS.indexOf(estimator)],
    CovariateDimensions: [Types.Int32, ({ recording }) => recording.axes.length],
    CovariateNames: [Strings, ({ recording }) => recording.axes],
    MinRange: [Doubles, ({ minRange }) => minRange],
    MaxRange: [Doubles, ({ maxRange }) => maxRange],
    Steps: [arrayOf(Types.Int64), ({ steps }) => steps],
    Period: [Doubles, ({ recording }) => recording.periods],
    CovariateBandwidth: [Doubles, ({ bandwidth }) => bandwidth],
    SigmaRandomWalk: [Types.Double, ({ sigma }) => sigma],
    NumUnits: [Types.Int32, ({ recording }) => recording.unitNames.length],
    EncoderType: [
      EncoderType,
      ({ markBandwidth }) => ENCODER_TYPES.indexOf(markBandwidth.length > 0 ? 'ClusterlessMarks' : 'SortedSpikes'),
    ],
    NumChannels: [
      OptionalInt32,
      ({ markBandwidth, recording }) => (markBandwidth.length > 0 ? recording.unitNames.length : null),
    ],
    MarkDimensions: [OptionalInt32, ({ markBandwidth }) => markBandwidth.length || null],
    MarkBandwidth: [Doubles, ({ markBandwidth }) => markBandwidth],
    EstimationMethod: [EstimationMethod, ({ method }) => method],
    DistanceThreshold: [Types.Double, ({ distanceThreshold }) => distanceThreshold],
    KernelLimit: [OptionalInt32, ({ kernelLimit }) => kernelLimit],
    UnitNames: [Strings, ({ recording }) => recording.unitNames],
    BinWidth: [Types.Double, ({ recording }) => settled(recording.binWidth)],
    MaskUnvisited: [Types.Boolean, ({ isMasked }) => isMasked],
  },
  ({ steps, bandwidth, sigma }) => `grid ${steps.join(' × ')}, bandwidth ${bandwidth.join(', ')}, sigma ${sigma}`,
);

export const DecodedBatch = defineClass<DecodedBatchValue>({
  name: 'DecodedBatch',
  namespace: NAMESPACE,
  members: {
    Name: Types.String,
    Time: Tensor,
    Position: Tensor,
    Posterior: Tensor,
    MaximumAPosterioriEstimate: Tensor,
    Estimate: Tensor,
    Spread: Tensor,
  },
  toText: ({ Time: { data } }) => `${count(data.length, 'bin')} from ${data[0]} s`,
});

export const Decoding = defineType<DecodingValue>(
  'Decoding',
  {
    BinCount: [Types.Int32, ({ length }) => length],
    MedianError: [Types.Double, ({ score }) => score.errors.median],
    ChanceError: [Types.Double, ({ score }) => score.chance.median],
    MeanError: [Types.Double, ({ score }) => score.errors.mean],
    Coverage: [Types.Double, ({ score }) => score.coverage],
  },
  ({ length }) => count(length, 'decoded bin'),
);
