import type { OperatorPackage } from '../../src/compiler/index.js';
import { arithmetic } from './arithmetic.js';
import { Buffer } from './buffer.js';
import { conversions } from './conversions.js';
import { filters } from './filters.js';
import { MatrixReader } from './matrix-reader.js';
import { MatrixWriter } from './matrix-writer.js';
import { measures } from './measures.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Dsp',
    namespace: 'Bonsai.Dsp',
    operators: [MatrixReader, MatrixWriter, Buffer, ...arithmetic, ...filters, ...measures, ...conversions],
  },
];
