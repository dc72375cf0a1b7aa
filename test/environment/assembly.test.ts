import fc from 'fast-check';
import { expect, it } from 'vitest';
import { embeddedResources } from '../../src/environment/assembly/resources.js';
import { ShohinError } from '../../src/support/errors.js';
import { assembly } from './support/assembly.js';

const RESOURCES = { 'Lab.A.bonsai': 'first', 'Lab.Größe.B.bonsai': 'the second', 'Lab.Empty': '' };

it.each([{}, { is64Bit: true }, { wideStrings: true }, { methods: 2047 }, { methods: 2048 }])(
  'reads the resources of an assembly shaped %j',
  (shape) => {
    const found = [...embeddedResources(assembly(RESOURCES, shape), 'Lab.dll')];
    expect(Object.fromEntries(found.map(([name, bytes]) => [name, bytes.toString()]))).toEqual(RESOURCES);
  },
);

it('refuses an assembly that is cut short anywhere', () => {
  const image = assembly(RESOURCES);
  for (let length = 0; length < image.length; length++) {
    expect(() => embeddedResources(image.subarray(0, length), 'Lab.dll')).toThrow(
      'not a .NET assembly, or it is damaged',
    );
  }
});

it('fails only with a message, whichever bytes are damaged', () => {
  const image = assembly(RESOURCES);
  const damage = fc.array(fc.tuple(fc.nat(image.length - 1), fc.nat(255)), { minLength: 1, maxLength: 8 });
  const property = fc.property(damage, (changes) => {
    const copy = Buffer.from(image);
    for (const [at, byte] of changes) copy[at] = byte;
    try {
      embeddedResources(copy, 'Lab.dll');
    } catch (error) {
      expect(error).toBeInstanceOf(ShohinError);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 2000 });
});
