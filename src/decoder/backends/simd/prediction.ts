import type { Plan, Route, Stage } from '../../plan.js';
import { factored, MapCompiler, type Operation } from './maps.js';
import type { Workspace } from './planes.js';

/** All the stages of a plan, as one operation on all its states. */
export function predictionOf({ stages, states }: Plan, space: Workspace): Operation {
  const compiler = new MapCompiler(space);
  const operationOf = (stage: Stage): Operation =>
    stage.kind === 'switch' ? switching(stage.matrix, states, space) : moving(stage.routes, states, space, compiler);
  return stages.map(operationOf).reduce((earlier, later) => {
    const between = space.planes(states).address;
    return (target, source) => {
      earlier(between, source);
      later(target, between);
    };
  });
}

function switching(
  matrix: Float64Array,
  states: number,
  { arena, Values, kernels, grid, lanes, stride }: Workspace,
): Operation {
  const { size } = grid;
  const run = 4 * lanes;
  const { address, values } = arena.allocate(Values, states * states * stride);
  for (let to = 0, at = 0; to < states; to++) {
    for (let start = 0; start < stride; start += run) {
      for (let from = 0; from < states; from++, at += run) {
        const plane = (to * states + from) * size;
        for (let point = start; point < Math.min(size, start + run); point++)
          values[at + point - start] = matrix[plane + point];
      }
    }
  }
  const step = stride * Values.BYTES_PER_ELEMENT;
  return (target, source) => {
    for (let to = 0; to < states; to++)
      kernels.mix(target + to * step, address + to * states * step, source, states, stride);
  };
}

function moving(routes: readonly Route[], states: number, space: Workspace, compiler: MapCompiler): Operation {
  const { kernels, grid, stride, Values } = space;
  const { size } = grid;
  const step = stride * Values.BYTES_PER_ELEMENT;
  // A jump to anywhere needs only the total of its origin, and adds the same at every point.
  const totals = new Float64Array(states);
  const jumpOrigins = [...new Set(routes.filter(({ map }) => map.kind === 'total').map(({ from }) => from))];

  const arrivalAt = (state: number): Operation => {
    const arriving = routes.filter(({ to }) => to === state);
    const jumps = arriving.flatMap(({ from, map }) => (map.kind === 'total' ? [{ from, factor: map.factor }] : []));
    const local = arriving.filter(({ map }) => map.kind !== 'total');
    if (jumps.length === 0 && local.length === 1) {
      const move = compiler.compile(local[0].map, 0);
      const origin = local[0].from * step;
      return (target, source) => move(target, source + origin);
    }
    const moves = local.map(({ from, map }) => {
      const { factor, links } = factored(map);
      return { origin: from * step, factor, move: links.length > 0 ? compiler.chain(links, 1) : undefined };
    });
    const moved = compiler.scratchAt(0);
    return (target, source) => {
      let level = 0;
      for (const { from, factor } of jumps) level += factor * totals[from];
      if (moves.length === 0) kernels.scaleAndAdd(target, source, size, 0, level);
      for (let index = 0; index < moves.length; index++) {
        const { origin, factor, move } = moves[index];
        move?.(moved, source + origin);
        const part = move ? moved : source + origin;
        if (index === 0) kernels.scaleAndAdd(target, part, size, factor, level);
        else kernels.addScaled(target, target, part, size, factor);
      }
    };
  };

  const arrivals = Array.from({ length: states }, (_, state) => arrivalAt(state));
  return (target, source) => {
    for (const from of jumpOrigins) totals[from] = kernels.sum(source + from * step, size);
    for (let state = 0; state < states; state++) arrivals[state](target + state * step, source);
  };
}
