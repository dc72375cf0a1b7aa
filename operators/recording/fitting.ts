import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import type { PointProcessModel } from '../../src/decoder/model.js';
import { Types } from '../../src/dotnet/index.js';
import { type DecodedRows, decodeFold, type FoldJob } from '../../src/recording/folds/decode-fold.js';
import { foldJobs } from '../../src/recording/folds/jobs.js';
import { FoldThreads } from '../../src/recording/folds/threads.js';
import { empty, flow, fromIterable, type OperatorContext } from '../../src/runtime/index.js';
import { usableCores } from '../../src/support/cores.js';
import { modelNamed } from '../kit/decoder-models.js';
import { BATCH_PLOT, batchOf } from './estimates.js';
import { noteGiven, warn } from './notes.js';
import { playFirst } from './playing.js';
import { stopwatchOf } from './stopwatch.js';
import { DecodedBatch, Settings, type SettingsValue } from './types.js';

/** Less work than this, in bins × grid points, is done before a thread could start. */
const LEAST_WORK_FOR_THREADS = 2e7;

const Name = property(Types.String, 'PointProcessModel', 'The name of the model.');

/** The values of long work. What is undefined is a pause, in which signals are heard. */
function inSteps<Value>(context: OperatorContext, work: () => Iterable<Value | undefined>): Observable<Value> {
  return flow((out) => {
    out.listen(fromIterable(context, work), { next: (value) => value === undefined || out.next(value) });
  });
}

function* fit(
  settings: SettingsValue,
  model: PointProcessModel,
  context: OperatorContext,
): Generator<SettingsValue | undefined> {
  if (settings.recording.folds.length === 0) {
    context.progress('Fitting');
    yield* model.prepare();
    context.progress('');
  }
  yield settings;
}

const FitModel = defineOperator({
  name: 'FitModel',
  summary:
    'Has a model work out its fields from all that it has encoded, and then passes the settings on. With folds, which have models of their own, it only passes them on.',
  properties: { Name },
  inputs: 1,
  accepts: [Settings],
  output: Settings,
  create: ([source], { Name: name }, context) =>
    playFirst(source, (settings: SettingsValue) =>
      inSteps(context, () => fit(settings, modelNamed(name, context), context)),
    ),
});

function onThreads(jobs: Iterator<FoldJob>, count: number, context: OperatorContext): Observable<DecodedRows> {
  return flow((out) => {
    const threads = new FoldThreads(jobs, count, {
      rows: (rows) => context.deliver(() => out.next(rows)),
      warn: (message) => warn(context, message),
    });
    context.waitFor(
      threads.done,
      () => out.complete(),
      (error) => out.error(error),
    );
    return () => threads.stop();
  });
}

function decodeFolds(
  { recording, given }: SettingsValue,
  model: PointProcessModel,
  smooths: boolean,
  context: OperatorContext,
): Observable<DecodedRows> {
  const { settings, backend, device, grid } = model;
  const jobs = foldJobs(recording, { ...settings, backend, device }, given, smooths);
  const threads = Math.min(usableCores(), recording.folds.length);
  // ONNX Runtime has threads of its own, and is not safe in ours. The view wants the bins in order.
  const isShared = threads > 1 && backend !== 'onnx' && !context.watched;
  if (isShared && recording.decoded.length * grid.size >= LEAST_WORK_FOR_THREADS)
    return onThreads(jobs, threads, context);
  return inSteps(context, function* () {
    for (const job of jobs) yield* decodeFold(job, (message) => warn(context, message));
  });
}

const CrossValidate = defineOperator({
  name: 'CrossValidate',
  summary:
    "Decodes each of a recording's folds with a model like the named one that has learnt only from the rest, on all the cores. Batches may come out of order.",
  properties: { Name, Smooth: property(Types.Boolean, false, 'Whether later spikes count too.') },
  inputs: 1,
  accepts: [Settings],
  output: DecodedBatch,
  decoderPlot: { ...BATCH_PLOT, hasTruth: false },
  create: ([source], properties, context) =>
    playFirst(source, (settings: SettingsValue) => {
      const { recording } = settings;
      noteGiven(context, { Smooth: properties.Smooth });
      if (recording.folds.length === 0) return empty();
      const [Name, model] = [properties.Name ?? '', modelNamed(properties.Name, context)];
      stopwatchOf(recording, context).start();
      context.progress('Fitting');
      return flow((out) => {
        out.listen(decodeFolds(settings, model, properties.Smooth, context), {
          next({ first, posterior, estimate, map, spread }) {
            const DecoderData = {
              Posterior: posterior,
              Estimate: estimate,
              MaximumAPosterioriEstimate: map,
              Spread: spread,
            };
            out.next(batchOf({ Name, DecoderData }, recording, model.grid, first));
          },
        });
      });
    }),
});

export const fitting = [FitModel, CrossValidate];
