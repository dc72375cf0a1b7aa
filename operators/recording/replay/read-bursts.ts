import { defineOperator, property, type ValuesOf } from '../../../src/compiler/index.js';
import { loadModel } from '../../../src/decoder/model.js';
import { readSavedModel } from '../../../src/decoder/saved/read.js';
import type { Steps } from '../../../src/decoder/steps.js';
import { arrayOf, nullableOf, Types } from '../../../src/dotnet/index.js';
import { listed } from '../../../src/recording/formats/choices.js';
import { RecordingFiles } from '../../../src/recording/formats/index.js';
import { loadRecording } from '../../../src/recording/load.js';
import type { Recording } from '../../../src/recording/recording.js';
import { findBursts } from '../../../src/recording/replay/bursts.js';
import { type Fields, fieldsOf } from '../../../src/recording/replay/fields.js';
import { firingOf, firingWithin } from '../../../src/recording/replay/firing.js';
import type { Bursts as BurstsValue } from '../../../src/recording/replay/replay.js';
import { count, printable, seconds } from '../../../src/recording/report/format.js';
import { unitsOf } from '../../../src/recording/saved-layout.js';
import { flow, type OperatorContext } from '../../../src/runtime/index.js';
import { ShohinError } from '../../../src/support/errors.js';
import { shownPath } from '../../../src/support/paths.js';
import { listenerFor } from '../read-recording.js';
import { claimFiles } from '../saved-model.js';
import { afterSteps, requireWithin, runtimeOf } from './long-work.js';
import { Bursts } from './types.js';

const USUAL = { threshold: 3, minUnits: 4 };
const Strings = arrayOf(Types.String);

const properties = {
  Model: property(Types.String, null, 'A saved model, whose place fields are used.', { path: true }),
  Spikes: property(Types.String, null, 'A table of time and unit, a Kilosort or Phy folder, or an NWB file.', {
    path: true,
  }),
  Events: property(
    Types.String,
    null,
    "A table of start,stop, or the name of an NWB file's table of intervals. By default, bursts are found.",
    { path: true },
  ),
  TimeColumn: property(Types.String, null, 'The column of times, if its name does not say so.'),
  SpikeOffset: property(Types.Double, 0, "Seconds added to the spikes' times."),
  Labels: property(
    Strings,
    [],
    "The labels of the clusters to keep, such as good. By default, all of Phy's but noise.",
  ),
  UnitColumns: property(Strings, [], 'The columns of Spikes that together name a unit, such as channel,unit.'),
  Marks: property(Strings, [], "The columns of Spikes that hold an unsorted spike's features."),
  Threshold: property(
    nullableOf(Types.Double),
    null,
    `How many standard deviations a burst rises above the mean rate; ${USUAL.threshold} if not set.`,
  ),
  MinUnits: property(
    nullableOf(Types.Int32),
    null,
    `The fewest units that fire in a burst; ${USUAL.minUnits} if not set.`,
  ),
};

type Values = ValuesOf<typeof properties>;

function check({ Model, Spikes, Events, Threshold, MinUnits }: Values): void {
  if (!Model) {
    const hint = 'add -p Model=FOLDER; decode.bonsai saves one with -p Split=1 -p SaveModel=FOLDER';
    throw new ShohinError('bad-setting', 'Model is not set', { hint });
  }
  if (!Spikes) throw new ShohinError('bad-setting', 'Spikes is not set', { hint: 'add -p Spikes=FILE' });
  if (Events && (Threshold ?? MinUnits) !== null) {
    const message = `${Threshold === null ? 'MinUnits' : 'Threshold'} is for finding bursts, but Events gives them`;
    throw new ShohinError('bad-setting', message, { hint: 'leave one of the two out' });
  }
  requireWithin('Threshold', Threshold ?? USUAL.threshold, 0, 100);
  requireWithin('MinUnits', MinUnits ?? USUAL.minUnits, 1, 100_000);
}

function* loadFields(folder: string, context: OperatorContext): Steps<Fields> {
  const { estimator } = readSavedModel(folder).given;
  // Its warnings are of its movement and its calibration, which are not used.
  const model = loadModel(folder, {
    ...runtimeOf(context),
    estimator: estimator ?? undefined,
    onWarning: () => undefined,
  });
  try {
    yield* model.prepare();
    return fieldsOf(model);
  } finally {
    model.dispose();
  }
}

function* burstsIn(
  recording: Recording,
  fields: Fields,
  values: Values,
  context: OperatorContext,
): Steps<Pick<BurstsValue, 'firing' | 'intervals'>> {
  const { spikes, decodeIntervals: given, invalid } = recording;
  const firing = firingOf(recording, fields);
  const present = new Set(spikes.unitNames);
  const absent = unitsOf(fields.layout, spikes).filter((name) => !present.has(name));
  if (absent.length > 0) {
    context.warn(
      printable(`${spikes.file} has no spike of ${count(absent.length, 'unit')} of the model: ${listed(absent)}`),
    );
  }
  if (given) {
    if (given.starts.some((start, event) => firingWithin(firing, start, given.stops[event]).times.length > 0))
      return { firing, intervals: given };
    const span = `${seconds(firing.times[0])} to ${seconds(firing.times.at(-1)!)} s`;
    throw new ShohinError('too-little-data', 'no spike falls in any of the events', {
      file: spikes.file,
      hint: `the spikes run from ${span}; both files must be in seconds, on the same clock`,
    });
  }
  const options = { threshold: values.Threshold ?? USUAL.threshold, minUnits: values.MinUnits ?? USUAL.minUnits };
  const { starts, stops } = yield* findBursts(firing, options);
  const isValid = (_: number, burst: number): boolean =>
    !invalid?.starts.some((start, span) => start < stops[burst] && invalid.stops[span] > starts[burst]);
  const intervals = { starts: starts.filter(isValid), stops: stops.filter(isValid) };
  if (intervals.starts.length === 0) context.warn('no burst was found', 'lower Threshold or MinUnits, or give Events');
  return { firing, intervals };
}

export const ReadBursts = defineOperator({
  name: 'ReadBursts',
  summary: "Reads a saved model's place fields and some spikes, and finds their bursts or takes them from a file.",
  properties,
  inputs: 0,
  output: Bursts,
  effects: ['file'],
  create: (_, values, context) =>
    flow((out) => {
      check(values);
      const [modelFolder, spikesFile, eventsFile] = [values.Model, values.Spikes, values.Events].map((path) =>
        path ? shownPath(context.resolvePath(path, 'read')) : undefined,
      ) as [string, string, string?];
      const files = new RecordingFiles(listenerFor(context));
      const reading = loadRecording(files, {
        spikes: spikesFile,
        decodeIntervals: eventsFile,
        timeColumn: values.TimeColumn || undefined,
        spikeOffset: values.SpikeOffset,
        labels: values.Labels as string[],
        unitColumns: values.UnitColumns as string[],
        marks: values.Marks as string[],
      });
      function* analyse(recording: Recording): Steps<BurstsValue> {
        files.close();
        context.progress('');
        const fields = yield* loadFields(modelFolder, context);
        claimFiles(context.resolvePath(values.Model!, 'read'), context);
        return {
          modelFolder,
          spikesFile,
          eventsFile,
          fields,
          ...(yield* burstsIn(recording, fields, values, context)),
        };
      }
      context.waitFor(
        reading,
        (recording) =>
          void out.listen(
            afterSteps(context, () => analyse(recording)),
            {},
          ),
        (error) => out.error(error),
      );
      return () => files.close();
    }),
});
