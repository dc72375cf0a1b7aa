import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { flow } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { concat, index, type ScalarType } from '../../src/tensor/index.js';
import {
  elementTypeOf,
  fromJavaScript,
  ilistOf,
  isDynamic,
  mayBeSame,
  nullableOf,
  sameType,
  tupleOf,
  Types,
} from '../../src/dotnet/index.js';
import { atLeast } from '../kit/require.js';
import { Mat, matOf, type MatValue } from '../kit/arrays/mat.js';
import { ELEMENTS, storageOf } from './conversions.js';

/** Regroups a stream of columns. When it ends, each buffer that was begun is given as far as it goes. */
function regroup(
  source: Observable<unknown>,
  toMat: (value: unknown) => MatValue,
  count: number,
  skip: number,
): Observable<unknown> {
  return flow((out) => {
    let held: MatValue[] = [];
    /** Columns from the start of the next buffer to the end of what is held; below 0 while some are being skipped. */
    let available = 0;
    const emitWhile = (least: number): void => {
      if (available < least) return;
      const all = concat(held, 1);
      const columns = (start: number, stop?: number): MatValue => index(all, [{}, { start, stop }]) as MatValue;
      for (; available >= least; available -= skip)
        out.next(columns(all.shape[1] - available, all.shape[1] - available + count));
      held = available > 0 ? [columns(-available)] : [];
    };
    out.listen(source, {
      next(value) {
        held.push(toMat(value));
        available += held.at(-1)!.shape[1];
        emitWhile(count);
      },
      complete() {
        emitWhile(1);
        out.complete();
      },
    });
  });
}

function columnOf(value: unknown, type: ScalarType): MatValue {
  const values = [value].flat() as number[];
  return matOf(values, [values.length, 1, 1], type);
}

export const Buffer = defineOperator({
  name: 'Buffer',
  summary:
    'Gathers numbers, tuples or lists of numbers, or the columns of matrices, into matrices with a column for each.',
  properties: {
    Count: property(Types.Int32, 0, 'The columns of each matrix.', { least: 1 }),
    Skip: property(
      nullableOf(Types.Int32),
      null,
      'The columns from the start of one matrix to the next; by default, Count.',
      { least: 1 },
    ),
  },
  inputs: 1,
  output: Mat,
  build(node) {
    const [input] = node.inputs;
    let toMat = (value: unknown): MatValue => value as MatValue;
    if (input.kind === 'dynamic') {
      toMat = (value) =>
        Object.hasOwn(Object(value), 'shape') ? fromJavaScript(Mat, value) : columnOf(value, 'Float64');
    } else if (!sameType(input, Mat)) {
      const items = input.kind === 'tuple' ? input.args : [elementTypeOf(input) ?? input];
      const known = items.find((item) => !isDynamic(item)) ?? Types.Double;
      if (!items.every((item) => mayBeSame(item, known)))
        throw new ShohinError('type-mismatch', `Buffer needs items of one type, not ${input.name}`);
      const type = storageOf(known);
      const element = ELEMENTS[type]!;
      if (!items.every((item) => sameType(item, element)))
        node.convertInput(
          0,
          input.kind === 'tuple' ? tupleOf(items.map(() => element)) : items[0] === input ? element : ilistOf(element),
        );
      toMat = (value) => columnOf(value, type);
    }
    return {
      create: ([source], { Count, Skip }) =>
        regroup(source, toMat, atLeast(1, 'Count', Count), atLeast(1, 'Skip', Skip ?? Count)),
    };
  },
});
