import { closeSync, fstatSync, readSync } from 'node:fs';
import type { Observable } from 'rxjs';
import { defineOperator, property, type ValuesOf } from '../../src/compiler/index.js';
import { flow, type OperatorContext, type Sink, TICKS_PER_MILLISECOND } from '../../src/runtime/index.js';
import { causeOf, ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { bytesOf, bytesPerElement, zeros } from '../../src/tensor/index.js';
import { Types } from '../../src/dotnet/index.js';
import { openToRead } from '../../src/support/byte-source.js';
import { required } from '../kit/required.js';
import { Depth, Mat, type MatValue, scalarTypeOfDepth } from '../kit/arrays/mat.js';
import { transposed } from './conversions.js';
import { LAYOUTS, MatrixLayout } from './matrix-layout.js';

const properties = {
  Path: property(Types.String, null, 'The file of raw values.', { path: true, aliases: ['FileName'] }),
  Offset: property(Types.Int64, 0, 'How many bytes to skip at its start.'),
  SampleRate: property(Types.Int32, 0, 'Columns a second; with 0, as fast as they can be read.', {
    aliases: ['Frequency'],
  }),
  ChannelCount: property(Types.Int32, 1, 'The rows of each matrix.'),
  BufferLength: property(Types.Int32, 0, 'The columns of each matrix; with 0, the whole file is one matrix.'),
  Depth: property(Depth, 0, 'The type of the values.'),
  Layout: property(MatrixLayout, LAYOUTS.RowMajor, "The order of each matrix's values in the file."),
};

type Values = ValuesOf<typeof properties>;

/** Opens the file for as long as `out` lasts. The result gives the next matrix, or undefined at the end. */
function openMatrices(values: Values, context: OperatorContext, out: Sink): () => MatValue | undefined {
  const { Path, ChannelCount: rows, BufferLength } = values;
  if (rows < 1 || BufferLength < 0)
    throw new ShohinError('bad-value', 'ChannelCount must be above 0, and BufferLength not below it');
  const path = context.resolvePath(required(Path, 'Path'), 'read');
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (cause) {
      throw new ShohinError('unreadable-file', `cannot read ${shownPath(path)}: ${causeOf(cause)}`, { cause });
    }
  };
  const release = context.claimFile(path, 'read');
  let descriptor: number | undefined;
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
    release();
  };
  out.add(close);
  const opened = attempt(() => openToRead(path));
  descriptor = opened.descriptor;
  if (opened.isPipe)
    throw new ShohinError('unreadable-file', `cannot read ${shownPath(path)}: it is a pipe, not a file`);

  const type = scalarTypeOfDepth(values.Depth);
  let position = Math.max(0, Number(values.Offset));
  const columns =
    BufferLength || Math.floor(Math.max(0, fstatSync(descriptor).size - position) / bytesPerElement(type) / rows);
  return () => {
    if (descriptor === undefined) return undefined;
    const isByColumn = values.Layout === LAYOUTS.ColumnMajor && columns > 1;
    const mat = zeros(isByColumn ? [columns, rows, 1] : [rows, columns, 1], type) as MatValue;
    const bytes = bytesOf(mat);
    const length = attempt(() => readSync(descriptor!, bytes, 0, bytes.length, position));
    position += length;
    if (length > 0 && length === bytes.length) return isByColumn ? transposed(mat) : mat;
    close();
    if (length > 0)
      context.warn(`the last ${length} bytes of ${shownPath(path)} do not fill a matrix, and are left out`);
    return undefined;
  };
}

/** Bonsai reads on a thread of its own, so even the first matrix waits until the rest of the workflow has started. */
function play(values: Values, context: OperatorContext): Observable<unknown> {
  return flow((out) => {
    const { clock } = context;
    const read = openMatrices(values, context, out);
    let due = clock.elapsedTicks;
    const send = (): void => {
      try {
        const mat = read();
        if (mat === undefined) return out.complete();
        const { SampleRate, BufferLength } = values;
        due = SampleRate > 0 ? due + (1000 * TICKS_PER_MILLISECOND * BufferLength) / SampleRate : clock.elapsedTicks;
        cancel = clock.at(due, send);
        out.next(mat);
      } catch (error) {
        out.error(error);
      }
    };
    let cancel = clock.at(due, send);
    return () => cancel();
  });
}

function readOnDemand(source: Observable<unknown>, values: Values, context: OperatorContext): Observable<unknown> {
  return flow((out) => {
    const read = openMatrices(values, context, out);
    out.listen(source, {
      next() {
        const mat = read();
        if (mat === undefined) out.complete();
        else out.next(mat);
      },
    });
  });
}

export const MatrixReader = defineOperator({
  name: 'MatrixReader',
  summary: 'Reads matrices from a raw binary file: at a sample rate, or one for each element of its input.',
  properties,
  effects: ['file'],
  inputs: [0, 1],
  output: Mat,
  create: ([source], values, context) => (source ? readOnDemand(source, values, context) : play(values, context)),
});
