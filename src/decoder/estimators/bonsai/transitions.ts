import { type Grid, periodOf, spacingOf } from '../../grid.js';
import { type AxisMap, bandOf, type LinearMap, multiplierOf } from '../../linear-map.js';
import type { ModelSettings } from '../../options.js';
import type { Plan, Route } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import { CLASSIFIER_STATES, isClassifier } from '../../settings.js';

const UNIFORM_STATE = 2;

/** Every transition predicts the uniform prior from itself, so a first row needs no case of its own. */
export function planOf(settings: ModelSettings, grid: Grid): Plan {
  const { scalarType } = settings;
  return {
    grid,
    scalarType,
    states: isClassifier(settings) ? CLASSIFIER_STATES : 1,
    stages: [{ kind: 'move', routes: routesOf(settings, grid) }],
    likelihood: 'shared',
    floor: { least: PRECISIONS[scalarType].epsilon },
  };
}

function routesOf(settings: ModelSettings, grid: Grid): Route[] {
  if (isClassifier(settings)) return classifierRoutes(settings, grid);
  const maps = {
    RandomWalk: randomWalk,
    ReciprocalGaussian: reciprocalGaussian,
    Stationary: identity,
    Uniform: uniform,
  };
  return [{ from: 0, to: 0, map: maps[settings.transitionsType](settings, grid) }];
}

function identity(): LinearMap {
  return { kind: 'chain', maps: [] };
}

function uniform(_: ModelSettings, grid: Grid): LinearMap {
  return { kind: 'total', factor: 1 / grid.size };
}

/** −½ d² / σ at each distance along an axis, as far as can matter beside the posterior's floor. */
function exponentsAlong(points: Float64Array, { sigmaRandomWalk, scalarType }: ModelSettings): Float64Array {
  const unit = spacingOf(points) ** 2 / (2 * sigmaRandomWalk);
  const reach = Math.floor(Math.sqrt((-2 * Math.log(PRECISIONS[scalarType].epsilon)) / unit));
  return new Float64Array(Math.min(points.length, reach + 1)).map((_, gap) => -unit * gap * gap);
}

function gaussianAlong(axis: number, settings: ModelSettings, grid: Grid): AxisMap {
  return { kind: 'axis', axis, taps: exponentsAlong(grid.axes[axis], settings).map(Math.exp), beyond: 0 };
}

/** On a circular axis, the same entries at distances taken the short way round. */
function closed(map: AxisMap, grid: Grid, factor = 1): LinearMap {
  const { axis, taps, beyond } = map;
  if (periodOf(grid, axis) === 0) return map;
  const length = grid.shape[axis];
  return bandOf({ axis, length, reach: beyond === 0 ? taps.length - 1 : length, wraps: true }, (to, from) => {
    const gap = Math.abs(to - from);
    return factor * (taps[Math.min(gap, length - gap)] ?? beyond);
  });
}

function randomWalk(settings: ModelSettings, grid: Grid): LinearMap {
  const maps = grid.axes.map((points, axis): LinearMap => {
    const gaussian = gaussianAlong(axis, settings, grid);
    if (periodOf(grid, axis) > 0) {
      const round = points.reduce((sum, _, gap) => sum + (gaussian.taps[Math.min(gap, points.length - gap)] ?? 0), 0);
      return closed(gaussian, grid, 1 / round);
    }
    let sum = 0;
    const sums = gaussian.taps.map((tap) => (sum += tap));
    const sumWithin = (gap: number): number => sums[Math.min(gap, sums.length - 1)];
    const factors = points.map((_, row) => 1 / (sumWithin(row) + sumWithin(points.length - 1 - row) - sums[0]));
    return { ...gaussian, factors };
  });
  return { kind: 'chain', maps };
}

/** 1 − g₀g₁g₂… is written (1 − g₀) + g₀(1 − g₁) + g₀g₁(1 − g₂)…, so that nothing large is subtracted from a tail. */
function reciprocalGaussian(settings: ModelSettings, grid: Grid): LinearMap {
  if (grid.size === 1) return identity();
  const complements = grid.axes.map((points) => exponentsAlong(points, settings).map((value) => -Math.expm1(value)));
  // With a very wide Gaussian every entry is tiny. A common factor keeps them in range, and the rows' sums undo it.
  const beyond = 1 / Math.max(...complements.map((taps, axis) => taps[grid.shape[axis] - 1] ?? 1));
  const parts = complements.map((taps, ownAxis): LinearMap => {
    const maps = grid.axes.map((_, axis): AxisMap => {
      if (axis < ownAxis) return gaussianAlong(axis, settings, grid);
      if (axis > ownAxis) return { kind: 'axis', axis, taps: Float64Array.of(1), beyond: 1 };
      return { kind: 'axis', axis, taps: taps.map((tap) => tap * beyond), beyond };
    });
    return { kind: 'chain', maps: maps.map((map) => closed(map, grid)) };
  });
  const unscaled: LinearMap = { kind: 'sum', maps: parts };
  const rowSums = new Float64Array(grid.size).fill(1);
  multiplierOf(unscaled, grid)(rowSums);
  return { kind: 'chain', maps: [unscaled, { kind: 'diagonal', factors: rowSums.map((sum) => 1 / sum) }] };
}

function classifierRoutes(settings: ModelSettings, grid: Grid): Route[] {
  const stay = settings.stayProbability;
  const leave = (1 - stay) / 2;
  const movements = [identity(), randomWalk(settings, grid)];
  const moving = (from: number, to: number, factor: number): Route => ({
    from,
    to,
    map: { kind: 'chain', maps: [movements[to], { kind: 'scale', factor }] },
  });
  const jumping = (from: number, to: number, share: number): Route => ({
    from,
    to,
    map: { kind: 'total', factor: share / grid.size },
  });

  if (!settings.mixStates) {
    const local = [0, 1].flatMap((state) => [moving(state, state, stay + leave), jumping(state, state, leave)]);
    return [...local, jumping(UNIFORM_STATE, UNIFORM_STATE, 1)];
  }
  const states = [0, 1, UNIFORM_STATE];
  return states.flatMap((from) =>
    states.map((to) => {
      const route = from === UNIFORM_STATE || to === UNIFORM_STATE ? jumping : moving;
      return route(from, to, from === to ? stay : leave);
    }),
  );
}
