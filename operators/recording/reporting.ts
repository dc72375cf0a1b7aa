import type { Observable } from 'rxjs';
import { defineOperator, property, type Property } from '../../src/compiler/index.js';
import { describeBackend } from '../../src/decoder/backends/choose.js';
import type { PointProcessModel } from '../../src/decoder/index.js';
import { tupleOf, Types } from '../../src/dotnet/index.js';
import { UNIX_EPOCH_TICKS } from '../../src/dotnet/values/date-time.js';
import type { Decoding as Estimates } from '../../src/recording/decoding.js';
import { Hdf5Thread } from '../../src/recording/formats/hdf5/thread.js';
import { decodingAsCsv } from '../../src/recording/report/csv.js';
import { figure, percent } from '../../src/recording/report/format.js';
import { decodingAsJson } from '../../src/recording/report/json.js';
import { npyHeader } from '../../src/recording/report/npy.js';
import { decodingAsNwb } from '../../src/recording/report/nwb.js';
import { placeFieldsOf, shareUnvisited } from '../../src/recording/report/place-fields.js';
import { decodingAsSvg } from '../../src/recording/report/plot.js';
import { describeErrors, labelled } from '../../src/recording/report/summary.js';
import { flow, fromIterable, type OperatorContext } from '../../src/runtime/index.js';
import { causeOf, ShohinError } from '../../src/support/errors.js';
import { modelsOf } from '../kit/decoder-models.js';
import { Model } from '../kit/decoder-types.js';
import { ReportFile } from '../kit/report-file.js';
import { notesOf } from './notes.js';
import { stopwatchOf } from './stopwatch.js';
import { DecodedBatch, type DecodedBatchValue, Decoding } from './types.js';

type Result = [Estimates, PointProcessModel];
type Content = Observable<string | Uint8Array>;

/** With more of its estimates than this in unvisited places, a recording is likely to gain from the mask. */
const STRAY_SHARE = 0.2;

const onResults = { kind: 'sink', inputs: 1, accepts: [tupleOf([Decoding, Model])] } as const;
const path = (description: string): { Path: Property<string | null> } => ({
  Path: property(Types.String, null, description, { path: true }),
});

/** Passes each result on once the file has all the pieces of its content. */
function writing(
  source: Observable<unknown>,
  path: string | null,
  context: OperatorContext,
  contentOf: (result: Result) => Content,
): Observable<unknown> {
  if (!path) return source;
  return flow((out) => {
    const file = new ReportFile(path, context);
    let underWay = 1;
    const finish = (): void => {
      if (--underWay > 0) return;
      file.requireWritten();
      out.complete();
    };
    out.listen(source, {
      next(result) {
        underWay++;
        out.listen(contentOf(result as Result), {
          next: (piece) => file.add(piece),
          complete() {
            file.finish();
            out.next(result);
            finish();
          },
        });
      },
      complete: finish,
    });
    return () => file.close();
  });
}

function nwbOf(estimates: Estimates, file: string, context: OperatorContext): Content {
  return flow((out) => {
    const thread = new Hdf5Thread();
    context.waitFor(
      thread.ask('create', decodingAsNwb(estimates, Number(context.clock.now().utcTicks - UNIX_EPOCH_TICKS) / 1e7)),
      (bytes) => (out.next(bytes), out.complete()),
      (cause) => out.error(new ShohinError('unwritable-file', `cannot write the file: ${causeOf(cause)}`, { file })),
    );
    return () => thread.close();
  });
}

const WriteEstimates = defineOperator({
  name: 'WriteEstimates',
  summary: 'Writes the time, true position, estimate and spread of each decoded bin, if it has a path.',
  properties: path('A file for the estimates: CSV with a row a bin, or NWB if its name ends in .nwb.'),
  ...onResults,
  effects: ['file'],
  create([source], { Path }, context) {
    if (/\.(npy|npz|mat|h5|hdf5|xlsx?|parquet|pkl|json)$/i.test(Path ?? ''))
      context.warn(`${Path} will hold CSV, whatever its name`, 'end its name in .csv, or in .nwb for NWB');
    return writing(source, Path, context, ([estimates]) =>
      /\.nwb$/i.test(Path!) ? nwbOf(estimates, Path!, context) : fromIterable(context, () => decodingAsCsv(estimates)),
    );
  },
});

function writePosteriors(source: Observable<unknown>, path: string, context: OperatorContext): Observable<unknown> {
  return flow((out) => {
    const file = new ReportFile(path, context);
    let header: Buffer | undefined;
    let done = 0;
    out.listen(source, {
      next(value) {
        const { Posterior, recording, grid, first } = value as DecodedBatchValue;
        const { length } = recording.decoded;
        if (!header) file.add((header = npyHeader([length, ...grid.shape])));
        const values =
          Posterior.data instanceof Float32Array ? Posterior.data : new Float32Array(Posterior.data as Float64Array);
        const at = header.length + first * grid.size * values.BYTES_PER_ELEMENT;
        file.add(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), at);
        if ((done += Posterior.shape[0]) === length) file.finish();
        out.next(value);
      },
      complete() {
        file.requireWritten();
        out.complete();
      },
    });
    return () => file.close();
  });
}

const WritePosterior = defineOperator({
  name: 'WritePosterior',
  summary: 'Writes the posterior of each decoded bin as it comes, if it has a path.',
  properties: path("A .npy file for the posteriors: Float32, decoded bins × the grid's shape."),
  kind: 'sink',
  inputs: 1,
  accepts: [DecodedBatch],
  effects: ['file'],
  create: ([source], { Path }, context) => (Path ? writePosteriors(source, Path, context) : source),
});

function* plotOf([estimates, model]: Result): Generator<string> {
  const { recording } = estimates;
  // After a cross-validation nothing has fitted the model of the whole yet.
  for (const steps = model.prepare(); !steps.next().done;) yield '';
  const title = recording.source.spikes.file.split(/[\\/]/).slice(-2).join('/');
  yield decodingAsSvg(estimates, placeFieldsOf(model, recording), title);
}

const PlotEstimates = defineOperator({
  name: 'PlotEstimates',
  summary: 'Draws true and decoded position, the errors and some place fields as SVG, if it has a path.',
  properties: path('An SVG file for a picture of the positions, errors and place fields.'),
  ...onResults,
  effects: ['file'],
  create([source], { Path }, context) {
    if (Path && /\.(png|jpe?g|pdf|gif|tiff?|eps)$/i.test(Path)) {
      throw new ShohinError('bad-setting', 'the plot can only be SVG', { file: Path, hint: 'end its name in .svg' });
    }
    if (Path) notesOf(context).isPlotted = true;
    return writing(source, Path, context, (result) => fromIterable(context, () => plotOf(result)));
  },
});

const WriteSummary = defineOperator({
  name: 'WriteSummary',
  summary: 'Writes the errors, the grid, the settings and the warnings as JSON, if it has a path.',
  properties: path('A JSON file for the errors, the grid, the settings and the warnings.'),
  ...onResults,
  effects: ['file'],
  create: ([source], { Path }, context) =>
    writing(source, Path, context, ([estimates, model]) => {
      const { given, warnings } = notesOf(context);
      const all = new Set([...warnings, ...modelsOf(context).warnings]);
      return fromIterable(context, () => [decodingAsJson(estimates, model, given, [...all])]);
    }),
});

function suggestMask({ estimates, recording }: Estimates, model: PointProcessModel, context: OperatorContext): void {
  const { estimator, maskUnvisited } = model.settings;
  if (estimator !== 'Bonsai' || maskUnvisited || recording.folds.length > 0) return;
  const stray = shareUnvisited(estimates, model);
  if (stray > STRAY_SHARE)
    context.log(`${percent(stray)} of the estimates lie where the animal hardly went. -p Mask=true keeps them out.`);
}

const PrintErrors = defineOperator({
  name: 'PrintErrors',
  summary:
    'Prints the median and mean error beside chance, how often the 95% region held, and the time that a row took.',
  ...onResults,
  transform(result: Result, _, context) {
    const [estimates, model] = result;
    const microseconds = (1000 * stopwatchOf(estimates.recording, context).milliseconds) / estimates.length;
    const engine = describeBackend(model);
    context.write(describeErrors(estimates) + labelled({ 'Time a row': `${figure(microseconds, 3)} µs (${engine})` }));
    suggestMask(estimates, model, context);
    return result;
  },
});

export const reporting = [WriteEstimates, WritePosterior, PlotEstimates, WriteSummary, PrintErrors];
