import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import type { PointProcessModel } from '../../src/decoder/index.js';
import type { Decoding as Estimates } from '../../src/recording/decoding.js';
import { decodingAsCsv } from '../../src/recording/report/csv.js';
import { figure } from '../../src/recording/report/format.js';
import { placeFieldsOf, shareUnvisited } from '../../src/recording/report/place-fields.js';
import { decodingAsSvg } from '../../src/recording/report/plot.js';
import { describeErrors, labelled } from '../../src/recording/report/summary.js';
import { flow, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { tupleOf, Types } from '../../src/dotnet/index.js';
import { Model } from '../kit/decoder-types.js';
import { ReportFile } from '../kit/report-file.js';
import { stopwatchOf } from './stopwatch.js';
import { Decoding } from './types.js';

type Result = [Estimates, PointProcessModel];

/** With more of its estimates than this in unvisited places, a recording is likely to gain from the mask. */
const STRAY_SHARE = 0.2;

const onResults = { kind: 'sink', inputs: 1, accepts: [tupleOf([Decoding, Model])] } as const;

function writing(
  source: Observable<unknown>,
  path: string | null,
  context: OperatorContext,
  contentOf: (result: Result) => string | Uint8Array,
): Observable<unknown> {
  if (!path) return source;
  return flow((out) => {
    const file = new ReportFile(path, context);
    out.listen(source, {
      next(value) {
        const result = value as Result;
        file.write(contentOf(result));
        out.next(result);
      },
      complete() {
        file.requireWritten();
        out.complete();
      },
    });
    return () => file.close();
  });
}

const WriteEstimates = defineOperator({
  name: 'WriteEstimates',
  summary: 'Writes the time, true position, estimate and spread of each decoded bin as CSV, if it has a path.',
  properties: { Path: property(Types.String, null, 'A CSV file for the estimates, a row a bin.', { path: true }) },
  ...onResults,
  effects: ['file'],
  create: ([source], { Path }, context) => writing(source, Path, context, ([estimates]) => decodingAsCsv(estimates)),
});

function plotOf([estimates, model]: Result): string {
  const { recording } = estimates;
  return decodingAsSvg(
    estimates,
    placeFieldsOf(model, recording),
    recording.source.spikes.file.split(/[\\/]/).slice(-2).join('/'),
  );
}

const PlotEstimates = defineOperator({
  name: 'PlotEstimates',
  summary: 'Draws true and decoded position, the errors and some place fields as SVG, if it has a path.',
  properties: {
    Path: property(Types.String, null, 'An SVG file for a picture of the positions, errors and place fields.', {
      path: true,
    }),
  },
  ...onResults,
  effects: ['file'],
  create([source], { Path }, context) {
    if (Path && /\.(png|jpe?g|pdf|gif|tiff?|eps)$/i.test(Path)) {
      throw new ShohinError('bad-setting', 'the plot can only be SVG', { file: Path, hint: 'end its name in .svg' });
    }
    return writing(source, Path, context, plotOf);
  },
});

const PrintErrors = defineOperator({
  name: 'PrintErrors',
  summary: 'Prints the median and mean error beside chance, and the time that a row took.',
  ...onResults,
  transform(result: Result, _, context) {
    const [estimates, model] = result;
    const microseconds = (1000 * stopwatchOf(estimates.recording, context).milliseconds) / estimates.length;
    const engine = model.backend === 'onnx' ? `ONNX Runtime, ${model.device}` : 'plain TypeScript';
    context.write(describeErrors(estimates) + labelled({ 'Time a row': `${figure(microseconds, 3)} µs (${engine})` }));
    const stray = shareUnvisited(estimates.estimates, model);
    if (stray > STRAY_SHARE && !model.settings.maskUnvisited) {
      context.log(
        `${Math.round(100 * stray)}% of the estimates lie where the animal hardly went. -p Mask=true keeps them out.`,
      );
    }
    return result;
  },
});

export const reporting = [WriteEstimates, PlotEstimates, PrintErrors];
