// What OpenCV 2.4, which Bonsai calls for matrices, makes of logarithms and powers. It is not what Math makes of them.
import { pow } from '../../src/dotnet/library/elementary.js';
import { ShohinError } from '../../src/support/errors.js';
import { scalarTypeOf } from '../../src/tensor/index.js';
import { mapMat, type MatValue } from '../kit/arrays/mat.js';

const isFloating = (mat: MatValue): boolean => scalarTypeOf(mat).startsWith('Float');

function requireFloating(mat: MatValue, what: string): void {
  if (isFloating(mat)) return;
  throw new ShohinError('type-mismatch', `${what} needs a matrix of depth F32 or F64`, {
    hint: 'put a ConvertScale with that Depth before it',
  });
}

export function exponentialOfMat(mat: MatValue): MatValue {
  requireFloating(mat, 'an exponential');
  return mapMat(mat, Math.exp);
}

/** It reads only the exponent and the fraction, so the sign is ignored and zero counts as the least power of two. */
function logarithmFor(mat: MatValue): (value: number) => number {
  const ofZero = (scalarTypeOf(mat) === 'Float32' ? -127 : -1023) * Math.LN2;
  return (value) => (value === 0 ? ofZero : Math.log(Math.abs(value)));
}

export function logarithmOfMat(mat: MatValue): MatValue {
  requireFloating(mat, 'a logarithm');
  return mapMat(mat, logarithmFor(mat));
}

/** Integers are multiplied in 32 bits, which wrap, and only then held within the matrix's depth. */
function wrappingPower(base: number, power: number): number {
  let result = 1;
  for (let square = base, left = power; left > 0; left = Math.floor(left / 2), square = Math.imul(square, square)) {
    if (left % 2 === 1) result = Math.imul(result, square);
  }
  return result;
}

export function powerOfMat(mat: MatValue, power: number): MatValue {
  if (!Number.isInteger(power)) {
    requireFloating(mat, 'a power that is not whole');
    if (Math.abs(power) === 0.5) return mapMat(mat, (value) => (power > 0 ? Math.sqrt(value) : 1 / Math.sqrt(value)));
    const logarithm = logarithmFor(mat);
    return mapMat(mat, (value) => Math.exp(power * logarithm(value)));
  }
  // The reciprocal is taken first, in the matrix's own depth, and that of zero is zero.
  const base = power < 0 ? mapMat(mat, (value) => (value === 0 ? 0 : 1 / value)) : mat;
  const times = Math.abs(power);
  // A square is a multiplication of matrices, which does not wrap.
  const raise = isFloating(mat) || times === 2 ? pow : wrappingPower;
  return mapMat(base, (value) => raise(value, times));
}
