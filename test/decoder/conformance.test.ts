import { join } from 'node:path';
import { summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { BACKENDS, modelsOn } from './backends.js';
import { CASE_NAMES, CASES_FOLDER, readCase } from './cases.js';
import { expectClose } from './close.js';

describe.for(BACKENDS)("upstream's cases, with $name", ({ runtime }) => {
  it.for(CASE_NAMES)('%s', async (name, context) => {
    const { create, load } = modelsOn(runtime, context);
    const { options, steps, tolerance } = readCase(name);
    if (runtime.device === 'webgpu' && options.scalarType === 'Float64') {
      return expect(create(options)).rejects.toThrow('the webgpu device has no Float64');
    }
    const model = await (steps[0].load ? load(join(CASES_FOLDER, steps[0].load.path)) : create(options));
    expect(model.settings).toMatchObject(options);
    for (const { encode, decode, expect: expected } of steps) {
      if (encode) model.encode(encode.covariates, encode.observations);
      if (!decode) continue;
      const posterior = model.decode(decode.observations, { ignoreNoSpikes: decode.ignoreNoSpikes });
      const actual = { posterior, ...summarize(model, posterior) };
      for (const member of Object.keys(expected))
        expectClose(actual[member], expected[member], tolerance[member], member);
    }
  });
});
