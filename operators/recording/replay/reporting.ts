import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../../src/compiler/index.js';
import { Types } from '../../../src/dotnet/index.js';
import { replayAsSvg } from '../../../src/recording/replay/plot.js';
import type { Replay as ReplayValue } from '../../../src/recording/replay/replay.js';
import { describeReplay, replayAsCsv } from '../../../src/recording/replay/report.js';
import { flow, just, map, type OperatorContext } from '../../../src/runtime/index.js';
import { concatMap } from '../../../src/runtime/rx/index.js';
import { ShohinError } from '../../../src/support/errors.js';
import { ReportFile } from '../../kit/report-file.js';
import { afterSteps, withClassifier } from './long-work.js';
import { Replay } from './types.js';

const onReplay = { kind: 'sink', inputs: 1, accepts: [Replay] } as const;

function writing(
  source: Observable<unknown>,
  path: string | null,
  context: OperatorContext,
  contentOf: (replay: ReplayValue) => Observable<string>,
): Observable<unknown> {
  if (!path) return source;
  return flow((out) => {
    const file = new ReportFile(path, context);
    const write = (replay: ReplayValue): Observable<ReplayValue> =>
      map(contentOf(replay), (content) => {
        file.write(content);
        return replay;
      });
    out.listen(concatMap(source as Observable<ReplayValue>, write), {});
    return () => file.close();
  });
}

const WriteEvents = defineOperator({
  name: 'WriteEvents',
  summary: 'Writes the start, stop, kind, score and p-value of each event as CSV, if it has a path.',
  properties: { Path: property(Types.String, null, 'A CSV file with a row for each event.', { path: true }) },
  ...onReplay,
  effects: ['file'],
  create: ([source], { Path }, context) => writing(source, Path, context, (replay) => just(replayAsCsv(replay))),
});

const PlotEvents = defineOperator({
  name: 'PlotEvents',
  summary: 'Draws the best events, with their spikes above their posteriors, as SVG, if it has a path.',
  properties: { Path: property(Types.String, null, 'An SVG file for a picture of the best events.', { path: true }) },
  ...onReplay,
  effects: ['file'],
  create([source], { Path }, context) {
    if (Path && /\.(png|jpe?g|pdf|gif|tiff?|eps)$/i.test(Path)) {
      throw new ShohinError('bad-setting', 'the plot can only be SVG', { file: Path, hint: 'end its name in .svg' });
    }
    return writing(source, Path, context, (replay) =>
      afterSteps(context, () => withClassifier(replay, context, (classifier) => replayAsSvg(replay, classifier))),
    );
  },
});

const PrintEvents = defineOperator({
  name: 'PrintEvents',
  summary: 'Prints how many events are of each kind, and how many are sequences.',
  ...onReplay,
  transform(replay: ReplayValue, _, context) {
    context.write(describeReplay(replay));
    return replay;
  },
});

export const reporting = [WriteEvents, PlotEvents, PrintEvents];
