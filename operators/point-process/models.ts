import type { Observable } from 'rxjs';
import type { DecoderPlot } from '../../src/compiler/for-tools.js';
import { property } from '../../src/compiler/index.js';
import type { PointProcessModel } from '../../src/decoder/model.js';
import type { Device as DeviceName, RuntimeOptions } from '../../src/decoder/options.js';
import { flow, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { Types } from '../../src/dotnet/index.js';
import { Device, type DeviceValue } from '../kit/arrays/tensor.js';
import { modelsOf } from '../kit/decoder-models.js';

export const Name = property(Types.String, 'PointProcessModel', 'The name of the model.');

export const device = property(Device, null, 'Where the model runs, unless --device says; the CPU if not set.', {
  saved: false,
});

/** The view draws the place fields of any node that gives a model. */
export const MODEL_PLOT: DecoderPlot = { kind: 'model', followsType: true, model: (model) => model };

/** Emits a model and never completes. The model goes by its name for as long as this is subscribed. */
export function keepModel(
  properties: { readonly Name: string | null; readonly Device: DeviceValue | null },
  context: OperatorContext,
  make: (runtime: RuntimeOptions) => PointProcessModel,
): Observable<PointProcessModel> {
  return flow((out) => {
    const { byName, warnings } = modelsOf(context);
    const name = properties.Name ?? '';
    if (byName.has(name)) {
      throw new ShohinError('duplicate-model', `there is already a model named '${name}'`, {
        hint: 'give each model a Name of its own',
      });
    }
    const onWarning = (message: string): void => {
      if (!warnings.has(message)) context.warn(message);
      warnings.add(message);
    };
    const model = make({ device: chooseDevice(properties.Device, context), onWarning });
    byName.set(name, model);

    const release = (): void => {
      if (byName.get(name) !== model) return;
      byName.delete(name);
      reportSkipped(name, model, context);
      model.dispose();
    };
    const forget = context.onEnd(release);
    out.next(model);
    return () => {
      forget();
      release();
    };
  });
}

function chooseDevice(asked: DeviceValue | null, context: OperatorContext): DeviceName {
  if (context.device !== undefined) return context.device as DeviceName;
  if (asked === null || asked.type === 'CPU') return 'cpu';
  if (asked.type !== 'CUDA') {
    throw new ShohinError('device-unavailable', `the decoder does not run on ${asked.type}`, {
      hint: 'use --device cpu',
    });
  }
  if (asked.index > 0) {
    context.warn(
      'the model runs on the first CUDA device',
      `to choose another, set CUDA_VISIBLE_DEVICES=${asked.index}`,
    );
  }
  return 'cuda';
}

function reportSkipped(name: string, model: PointProcessModel, context: OperatorContext): void {
  const { encodedRows, skippedRows, skippedSpikes } = model.statistics();
  if (skippedRows > 0) {
    context.log(
      `${name}: skipped ${skippedRows} of ${encodedRows + skippedRows} rows to encode, whose covariate was NaN`,
    );
  }
  if (skippedSpikes > 0) {
    context.log(
      `${name}: skipped ${skippedSpikes} ${skippedSpikes === 1 ? 'spike' : 'spikes'} whose mark was partly NaN`,
    );
  }
}
