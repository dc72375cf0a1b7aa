// The tables and buffers of kernels/walk.ts, which says how it works.
import type { AxisMap } from '../../linear-map.js';
import type { Plan } from '../../plan.js';
import { type Heap, roundUp } from './heap.js';
import type { RowLikelihood } from './likelihood.js';
import { factored } from './maps.js';
import type { Planes, Workspace } from './planes.js';
import type { Motion } from './recursion.js';

const TILE = 4;
const LEVELS = 256;
/** A tile's values are below 2 to the power of its level, less this. */
const LEVEL_BIAS = 126;
/** What a tile may leave out of a neighbour's prediction, as a share of the floor. */
const NEGLIGIBLE = 2 ** -18;
const MOST_LINES = 4096;

/** A random walk on two straight axes. */
export interface Walk {
  readonly across: AxisMap;
  readonly along: AxisMap;
  readonly least: number;
  /** The values that the last tiles reach past the grid. */
  readonly overhang: number;
}

/** Whether each row sums to 1, and the taps fall from a middle one of 1. */
function isAverage({ taps, beyond, factors, transposed }: AxisMap): boolean {
  if (!factors || transposed || beyond !== 0 || taps[0] !== 1) return false;
  if (taps.some((tap, gap) => tap > taps[gap - 1])) return false;
  let sum = 0;
  const sums = taps.map((tap) => (sum += tap));
  const within = (gap: number): number => sums[Math.min(gap, sums.length - 1)];
  return factors.every(
    (factor, row) => Math.abs(factor * (within(row) + within(factors.length - 1 - row) - 1) - 1) < 1e-9,
  );
}

/** The plan's walk, if that is all that it does. */
export function walkOf({ grid, scalarType, states, stages, floor, isBackward }: Plan, heap: Heap): Walk | undefined {
  const [stage] = stages;
  if (scalarType !== 'Float32' || grid.shape.length !== 2 || states !== 1 || isBackward || floor.added)
    return undefined;
  if (stages.length !== 1 || stage.kind !== 'move' || stage.routes.length !== 1) return undefined;
  const { factor, links } = factored(stage.routes[0].map);
  const [across, along] = links;
  if (factor !== 1 || links.length !== 2 || across.kind !== 'axis' || along.kind !== 'axis') return undefined;
  if (across.axis !== 0 || along.axis !== 1 || !isAverage(across) || !isAverage(along)) return undefined;
  const [lines, columns] = grid.shape;
  const fits =
    lines <= MOST_LINES && roundUp(columns, TILE) + along.taps.length <= heap.kernels(scalarType).walkPitch();
  return fits ? { across, along, least: floor.least, overhang: TILE * (columns + 1) } : undefined;
}

/** The addresses of one axis's tables. */
interface Axis {
  readonly taps: number;
  readonly reaches: number;
  readonly drops: number;
  /** How many tiles away it can reach. */
  readonly distances: number;
}

function axisOf({ taps, factors }: AxisMap, least: number, { arena }: Workspace): Axis {
  const reach = Math.max(1, taps.length - 1);
  const greatestFactor = factors!.reduce((most, factor) => Math.max(most, factor));
  /** At each gap, the share that all the taps from there on carry. */
  const tails = new Float64Array(reach + 2);
  for (let gap = taps.length - 1; gap >= 0; gap--) tails[gap] = tails[gap + 1] + taps[gap] * greatestFactor;

  const reaches = new Uint16Array(LEVELS);
  for (let level = 1, needed = 1; level < LEVELS; level++) {
    const mostShare = (NEGLIGIBLE * least) / 2 ** (level - LEVEL_BIAS);
    while (needed < reach && tails[needed + 1] > mostShare) needed++;
    if (mostShare <= 1) reaches[level] = needed;
  }
  const distances = Math.ceil(reach / TILE);
  const dropAt = (_: number, between: number): number =>
    Math.max(0, Math.min(LEVELS - 1, Math.floor(-Math.log2(tails[TILE * between + 1]))));
  const vectors = new Float32Array(TILE * (reach + 1)).map((_, at) => taps[Math.floor(at / TILE)] ?? 0);
  return {
    taps: arena.store(Float32Array, vectors),
    reaches: arena.store(Uint16Array, reaches),
    drops: arena.store(Uint8Array, new Uint8Array(distances).map(dropAt)),
    distances,
  };
}

/** Blurs only the part of the posterior that stands above its floor. */
export class SparseWalk implements Motion {
  private readonly lines: number;
  private readonly columns: number;
  private readonly least: number;
  private readonly lowestLevel: number;
  private readonly along: Axis;
  private readonly across: Axis;
  private readonly columnFactors: number;
  private lineFactors = 0;

  private readonly weighed: Planes;
  private readonly excess: number;
  private readonly halfBlurred: number;
  /** A byte for each tile, with zeros all round as far as the walk reaches. */
  private readonly tilePitch: number;
  private readonly tileCount: number;
  private readonly levels: number;
  private readonly levelsBetween: number;
  private readonly levelsAfter: number;
  private readonly needs: number;

  constructor(
    private readonly walk: Walk,
    private readonly space: Workspace,
    private readonly state: Planes,
  ) {
    const { arena, kernels, grid } = space;
    [this.lines, this.columns] = grid.shape;
    this.least = walk.least;
    this.lowestLevel = Math.ceil(Math.log2(NEGLIGIBLE * walk.least)) + LEVEL_BIAS;
    this.along = axisOf(walk.along, walk.least, space);
    this.across = axisOf(walk.across, walk.least, space);
    this.columnFactors = arena.store(Float32Array, walk.along.factors!);
    this.weighed = space.planes(1);

    const padded = (
      Values: typeof Float32Array | typeof Uint8Array,
      pitch: number,
      lines: number,
      margin: number,
    ): number =>
      arena.allocate<ArrayLike<number>>(Values, (lines + 2 * margin) * pitch).part(margin * pitch, 0).address;
    const bands = Math.ceil(this.lines / TILE);
    this.excess = padded(Float32Array, kernels.walkPitch(), TILE * bands, 1);
    this.halfBlurred = padded(Float32Array, kernels.walkPitch(), TILE * bands, TILE * this.across.distances);
    this.tilePitch = Math.ceil(this.columns / TILE) + this.along.distances;
    this.tileCount = bands * this.tilePitch;
    const tiles = (): number => padded(Uint8Array, this.tilePitch, bands, this.across.distances);
    [this.levels, this.levelsBetween, this.levelsAfter, this.needs] = [tiles(), tiles(), tiles(), tiles()];
  }

  weigh({ first, second, boost }: RowLikelihood): number {
    const { lines, columns, along, across, needs, tilePitch, tileCount, halfBlurred, levelsBetween, lowestLevel } =
      this;
    const { kernels, arena } = this.space;
    this.lineFactors ||= arena.store(
      Float32Array,
      this.walk.across.factors!.map((factor) => factor * boost),
    );
    kernels.spreadLevels(needs, levelsBetween, this.levels, tileCount, 1, along.drops, along.distances, lowestLevel);
    kernels.blurAlong(
      halfBlurred,
      this.excess,
      needs,
      lines,
      columns,
      tilePitch,
      along.reaches,
      along.taps,
      this.columnFactors,
    );
    kernels.spreadLevels(
      needs,
      this.levelsAfter,
      levelsBetween,
      tileCount,
      tilePitch,
      across.drops,
      across.distances,
      lowestLevel,
    );
    return kernels.blurAcross(
      this.weighed.address,
      halfBlurred,
      needs,
      lines,
      columns,
      tilePitch,
      across.reaches,
      across.taps,
      this.lineFactors,
      this.least * boost,
      first,
      second,
    );
  }

  settle(total: number): void {
    const { state, excess, levels, weighed, lines, columns, tilePitch, least } = this;
    this.space.kernels.settle(state.address, excess, levels, weighed.address, lines, columns, tilePitch, total, least);
  }

  restart(): void {
    this.weighed.each[0].values.set(this.state.each[0].values);
    this.settle(1);
  }
}
