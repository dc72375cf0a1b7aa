import type { PointProcessModel } from '../../src/decoder/model.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { hintForName } from '../../src/support/nearest.js';

interface RunModels {
  readonly byName: Map<string, PointProcessModel>;
  readonly warnings: Set<string>;
}

function startRun(): RunModels {
  return { byName: new Map(), warnings: new Set() };
}

/** The decoder models that are alive in one run. */
export function modelsOf(context: OperatorContext): RunModels {
  return context.shared(startRun, startRun);
}

export function modelNamed(name: string | null, context: OperatorContext): PointProcessModel {
  const { byName } = modelsOf(context);
  const model = byName.get(name ?? '');
  if (model) return model;
  const hint =
    hintForName(name ?? '', byName.keys()) ??
    'a model lives while its CreatePointProcessModel or LoadPointProcessModel is subscribed, so put that branch first';
  throw new ShohinError('no-model', `there is no model named '${name ?? ''}'`, { hint });
}
