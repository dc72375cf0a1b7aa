import type { Observable } from 'rxjs';
import type { Device, RuntimeOptions } from '../../../src/decoder/options.js';
import type { Steps } from '../../../src/decoder/steps.js';
import { Classifier } from '../../../src/recording/replay/kinds.js';
import type { Fields } from '../../../src/recording/replay/fields.js';
import { flow, fromIterable, type OperatorContext } from '../../../src/runtime/index.js';
import { ShohinError } from '../../../src/support/errors.js';

/** Emits the result of work whose pauses let the run hear signals. */
export function afterSteps<Result>(context: OperatorContext, work: () => Steps<Result>): Observable<Result> {
  const steps = fromIterable(context, function* () {
    yield yield* work();
  });
  return flow((out) => void out.listen(steps, { next: (result) => result !== undefined && out.next(result) }));
}

export function runtimeOf(context: OperatorContext): RuntimeOptions {
  return { device: context.device as Device | undefined, onWarning: (message) => context.warn(message) };
}

export function* withClassifier<Result>(
  { fields, binWidth }: { fields: Fields; binWidth: number },
  context: OperatorContext,
  work: (classifier: Classifier) => Steps<Result>,
): Steps<Result> {
  const classifier = new Classifier(fields, binWidth, runtimeOf(context));
  try {
    return yield* work(classifier);
  } finally {
    classifier.dispose();
  }
}

export function requireWithin(name: string, value: number, least: number, most: number, unit = ''): void {
  if (value >= least && value <= most) return;
  throw new ShohinError('bad-setting', `${name} is ${value}, but must be from ${least} to ${most}${unit}`);
}
