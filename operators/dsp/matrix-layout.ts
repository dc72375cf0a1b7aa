import { defineEnum } from '../../src/dotnet/index.js';

export const LAYOUTS = { RowMajor: 0, ColumnMajor: 1 };

export const MatrixLayout = defineEnum({ name: 'MatrixLayout', namespace: 'Bonsai.Dsp', members: LAYOUTS });
