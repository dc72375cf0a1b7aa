import { basename, join, resolve } from 'node:path';
import { defineOperator, property, type Property, type ValuesOf } from '../../src/compiler/index.js';
import { arrayOf, nullableOf, Types } from '../../src/dotnet/index.js';
import { RecordingFiles } from '../../src/recording/formats/index.js';
import type { ReadingListener } from '../../src/recording/formats/reader.js';
import { loadRecording, type RecordingRequest } from '../../src/recording/load.js';
import { printable } from '../../src/recording/report/format.js';
import { flow, fromIterable, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { packageFolder } from '../../src/support/package-folder.js';
import { shownPath } from '../../src/support/paths.js';
import { noteGiven, warn } from './notes.js';
import { describeSavedModel } from './saved-model.js';
import { type LoadedRecording, Recording } from './types.js';

const path = (description: string): Property<string | null> =>
  property(Types.String, null, description, { path: true });
const Strings = arrayOf(Types.String);
const OptionalDouble = nullableOf(Types.Double);
const INTERVALS = "a table of start,stop, or the name of an NWB file's table of intervals";

const properties = {
  Recording: path('An NWB file with both position and spikes. With no files at all, a simulated recording is read.'),
  Position: path("A table of time and x, and maybe y and z; an NWB file; or DeepLabCut's or SLEAP's CSV or .h5 file."),
  Spikes: path('A table of time and unit, a Kilosort or Phy folder, or an NWB file.'),
  Axes: property(Strings, [], 'The columns or the body part to decode, if not x, y and z.'),
  Series: property(Types.String, null, 'The series of positions in an NWB file that has several.'),
  Animal: property(Types.String, null, 'The individual or track, in a file that has several.'),
  TimeColumn: property(Types.String, null, 'The column of times, if its name does not say so.'),
  FrameRate: property(OptionalDouble, null, 'Frames a second, for positions that have only frames. Frame 0 is at 0 s.'),
  FrameTimes: path('A file with a time for each frame of the video.'),
  MinLikelihood: property(
    OptionalDouble,
    null,
    "The least confidence of a tracked point: 0.6 in DeepLabCut's files, and otherwise none.",
  ),
  Lost: property(arrayOf(Types.Double), [], 'The position that means lost tracking: one value, or one for each axis.'),
  SpikeOffset: property(Types.Double, 0, "Seconds added to the spikes' times."),
  Labels: property(
    Strings,
    [],
    "The labels of the clusters to keep, such as good. By default, all of Phy's but noise.",
  ),
  UnitColumns: property(Strings, [], 'The columns of Spikes that together name a unit, such as channel,unit.'),
  Marks: property(Strings, [], "The columns of Spikes that hold an unsorted spike's features."),
  EncodeIntervals: path(`The time to encode: ${INTERVALS}.`),
  DecodeIntervals: path(`The time to decode: ${INTERVALS}.`),
  Model: path('A saved model to decode with, in place of encoding. Position is then optional.'),
};

type Values = ValuesOf<typeof properties>;

function filesOf(
  { Recording, Position, Spikes, Model }: Values,
  context: OperatorContext,
): [position: string | null, spikes: string] {
  const refuse = (message: string, hint: string): ShohinError => new ShohinError('bad-setting', message, { hint });
  if (Recording && Position && Spikes)
    throw refuse(
      'Recording is set, but Position and Spikes leave nothing to read from it',
      'leave one of the three out',
    );
  if (Recording) return [Position || Recording, Spikes || Recording];
  if (!Position && !Spikes && !Model) {
    context.log(
      'No recording is given, so this is a simulated one. For your own: -p Recording=FILE.nwb, or -p Position=FILE -p Spikes=FILE',
    );
    const folder = join(packageFolder(), 'workflows', 'simulated');
    return [join(folder, 'position.csv'), join(folder, 'spikes.csv')];
  }
  const orBoth = /\.nwb$/i.test(Position || Spikes || '')
    ? '; an NWB file with both is given as -p Recording=FILE'
    : '';
  if (!Spikes)
    throw refuse(`${Position ? 'Position' : 'Model'} is set, but Spikes is not`, `add -p Spikes=FILE${orBoth}`);
  if (!Position && !Model)
    throw refuse(
      'Spikes is set, but Position is not',
      `add -p Position=FILE, or -p Model=FOLDER to decode with a saved model${orBoth}`,
    );
  return [Position, Spikes];
}

function requestOf(values: Values, context: OperatorContext): RecordingRequest {
  const found = (file: string | null): string | undefined =>
    file ? shownPath(context.resolvePath(file, 'read')) : undefined;
  const [position, spikes] = filesOf(values, context).map(found);
  return {
    position,
    isPositionOptional: Boolean(values.Model && !values.Position),
    spikes: spikes!,
    axes: values.Axes as string[],
    series: values.Series || undefined,
    animal: values.Animal || undefined,
    timeColumn: values.TimeColumn || undefined,
    frameRate: values.FrameRate ?? undefined,
    frameTimes: found(values.FrameTimes),
    minLikelihood: values.MinLikelihood ?? undefined,
    lost: values.Lost,
    spikeOffset: values.SpikeOffset,
    labels: values.Labels as string[],
    unitColumns: values.UnitColumns as string[],
    marks: values.Marks as string[],
    encodeIntervals: found(values.EncodeIntervals),
    decodeIntervals: found(values.DecodeIntervals),
  };
}

export function listenerFor(context: OperatorContext): ReadingListener {
  return {
    warn: (message, hint) => warn(context, message, hint),
    note: (message) => context.log(`${printable(message)}.`),
    progress: (file, share) => context.progress(`Reading ${printable(basename(file))} ${Math.floor(100 * share)}%`),
    // Files that a folder holds or a link leads to are inputs too. No output may replace one, even once it has been read.
    opening: (file) => void context.claimFile(context.resolvePath(resolve(file), 'read'), 'read'),
  };
}

async function readRecording(
  values: Values,
  files: RecordingFiles,
  context: OperatorContext,
): Promise<LoadedRecording> {
  const request = requestOf(values, context);
  noteGiven(context, Object.fromEntries(Object.keys(properties).map((name) => [name, values[name as keyof Values]])));
  const savedModel = values.Model ? describeSavedModel(context.resolvePath(values.Model, 'read'), context) : undefined;
  context.progress('Reading');
  try {
    if (values.Recording) await files.requireSession(values.Position ? request.spikes : request.position!);
    return { ...(await loadRecording(files, request, listenerFor(context))), savedModel };
  } finally {
    files.close();
    context.progress('');
  }
}

export const ReadRecording = defineOperator({
  name: 'ReadRecording',
  summary: "Reads an animal's positions and the spikes recorded with them.",
  properties,
  inputs: 0,
  output: Recording,
  effects: ['file'],
  create: (_, values, context) =>
    flow((out) => {
      const files = new RecordingFiles(listenerFor(context));
      // In a turn of the trampoline, so that every subscriber has the recording before any of them plays it.
      const emit = (recording: LoadedRecording): void =>
        void out.listen(
          fromIterable(context, () => [recording]),
          {},
        );
      context.waitFor(readRecording(values, files, context), emit, (error) => out.error(error));
      return () => files.close();
    }),
});
