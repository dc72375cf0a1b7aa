import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import type { Smoothing } from '../../src/decoder/model.js';
import type { DecodeOptions } from '../../src/decoder/options.js';
import type { Tensor as Posterior } from '../../src/decoder/tensor.js';
import { defer, flow, fromIterable, just, map, type OperatorContext } from '../../src/runtime/index.js';
import { tupleOf, Types } from '../../src/dotnet/index.js';
import { Tensor, type TensorValue } from '../kit/arrays/tensor.js';
import { modelNamed } from '../kit/decoder-models.js';
import { MODEL_PLOT, Name } from './models.js';
import { Model } from '../kit/decoder-types.js';

export const Encode = defineOperator({
  name: 'Encode',
  summary: 'Teaches a model with each pair of covariates and observations, and passes the pair on.',
  kind: 'sink',
  properties: { Name },
  inputs: 1,
  accepts: [tupleOf([Tensor, Tensor])],
  create: ([source], { Name: name }, context) =>
    map(source as Observable<[TensorValue, TensorValue]>, (pair) => {
      modelNamed(name, context).encode(pair[0], pair[1]);
      return pair;
    }),
});

export const Decode = defineOperator({
  name: 'Decode',
  summary: 'Gives the posterior over the grid for each batch of observations, going on from the batch before.',
  kind: 'transform',
  properties: {
    Name,
    IgnoreNoSpikes: property(Types.Boolean, false, 'Whether silence is left out of the evidence.'),
    Smooth: property(Types.Boolean, false, 'Waits for the input to complete, so that later rows count too.'),
  },
  inputs: 1,
  accepts: [Tensor],
  output: Tensor,
  decoderPlot: { kind: 'posterior', model: (_, { Name }, context) => modelNamed(Name as string | null, context) },
  create([input], properties, context) {
    const source = input as Observable<TensorValue>;
    const name = properties.Name;
    const options = (): DecodeOptions => ({ ignoreNoSpikes: properties.IgnoreNoSpikes });
    return defer(() =>
      properties.Smooth
        ? smoothed(source, name, options, context)
        : map(source, (observations) => modelNamed(name, context).decode(observations, options())),
    );
  },
});

/** Gathers every batch, and then emits a smoothed posterior for each. */
function smoothed(
  source: Observable<TensorValue>,
  name: string | null,
  options: () => DecodeOptions,
  context: OperatorContext,
): Observable<Posterior> {
  return flow((out) => {
    let smoothing: Smoothing | undefined;
    const forget = context.onEnd(() => {
      if (smoothing) context.warn('nothing was decoded: Smooth waits for its input to complete, and it did not');
    });
    out.listen(source, {
      next: (observations) => (smoothing ??= modelNamed(name, context).startSmoothing()).add(observations),
      complete() {
        forget();
        out.listen(
          fromIterable(context, () => smoothing?.finishInSteps(options()) ?? []),
          // What is not a posterior is a pause, in which signals are heard.
          { next: (posterior) => posterior && out.next(posterior) },
        );
      },
    });
  });
}

export const GetModel = defineOperator({
  name: 'GetModel',
  summary: 'Gives the model of that name: once, or for each element of the input.',
  properties: { Name },
  inputs: [0, 1],
  output: Model,
  decoderPlot: MODEL_PLOT,
  create([source], properties, context) {
    const name = properties.Name;
    return source
      ? map(source, () => modelNamed(name, context))
      : defer(() => just(modelNamed(properties.Name, context)));
  },
});
