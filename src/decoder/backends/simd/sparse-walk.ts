// The tables and buffers of kernels/walk.ts, which says how it works.
import type { AxisMap } from '../../linear-map.js';
import type { Plan } from '../../plan.js';
import { roundUp } from './heap.js';
import type { RowLikelihood } from './likelihood.js';
import { factored } from './maps.js';
import type { Planes, Workspace } from './planes.js';
import type { Motion } from './recursion.js';

const TILE = 4;
const TILE_BYTES = 64;
const LEVELS = 256;
/** A tile's values are below 2 to the power of its level, less this. */
const LEVEL_BIAS = 126;
/** What a tile may misplace in a neighbour's prediction, as a share of the floor. */
const NEGLIGIBLE = 2 ** -15;
const LONGEST_AXIS = 4096;
/** Tiles are sorted into so many lists by their taps, besides the list of those that need none. */
const LISTS = 16;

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
export function walkOf({ grid, scalarType, states, stages, floor, isBackward }: Plan): Walk | undefined {
  const [stage] = stages;
  if (scalarType !== 'Float32' || grid.shape.length !== 2 || states !== 1 || isBackward || floor.added)
    return undefined;
  if (stages.length !== 1 || stage.kind !== 'move' || stage.routes.length !== 1) return undefined;
  const { factor, links } = factored(stage.routes[0].map);
  const [across, along] = links;
  if (factor !== 1 || links.length !== 2 || across.kind !== 'axis' || along.kind !== 'axis') return undefined;
  if (across.axis !== 0 || along.axis !== 1 || !isAverage(across) || !isAverage(along)) return undefined;
  const [lines, columns] = grid.shape;
  if (Math.max(lines, columns) > LONGEST_AXIS) return undefined;
  return { across, along, least: floor.least, overhang: TILE * (columns + 1) };
}

/** Runs of tiles on one axis. */
interface Runs {
  readonly address: number;
  readonly pitch: number;
}

function distancesOf({ taps }: AxisMap): number {
  return Math.ceil(Math.max(1, taps.length - 1) / TILE);
}

/** With zeros between them, as far as the map reaches. */
function runsFor(map: AxisMap, { arena, grid }: Workspace): Runs {
  const [places, runs] = [map.axis, 1 - map.axis].map((axis) => Math.ceil(grid.shape[axis] / TILE));
  // An odd number of cache lines, so that runs do not compete for the same few.
  const pitch = ((places + distancesOf(map)) | 1) * TILE_BYTES;
  const margin = distancesOf(map) * TILE_BYTES;
  return { address: arena.allocate(Uint8Array, margin + runs * pitch).address + margin, pitch };
}

/** The blur on one axis. */
class Blur {
  /** How many tiles away it can reach. */
  readonly distances: number;
  private readonly lowestLevel: number;
  private readonly jobs: number;
  private readonly drops: number;
  private readonly listOfLevel: number;
  private readonly lists: number;
  private readonly heads: number;

  constructor(
    private readonly map: AxisMap,
    target: Runs,
    source: Runs,
    boost: number,
    least: number,
    private readonly space: Workspace,
  ) {
    const { arena, grid } = space;
    const { taps, axis } = map;
    const factors = map.factors!;
    const reach = Math.max(1, taps.length - 1);
    this.distances = distancesOf(map);
    this.lowestLevel = Math.ceil(Math.log2(NEGLIGIBLE * least)) + LEVEL_BIAS;
    const factorAt = (at: number): number => boost * (factors[Math.floor(at / TILE)] ?? 0);
    const ownFactors = arena.store(Float32Array, listed(TILE * roundUp(factors.length, TILE), factorAt));
    const [bands, tiles] = grid.shape.map((length) => Math.ceil(length / TILE));
    const { address, values: jobs } = arena.allocate(Uint32Array, 4 * bands * tiles);
    for (let band = 0, at = 0; band < bands; band++) {
      for (let tile = 0; tile < tiles; tile++, at += 4) {
        const [run, place] = axis === 0 ? [tile, band] : [band, tile];
        jobs[at + 1] = source.address + run * source.pitch + place * TILE_BYTES;
        jobs[at + 2] = target.address + place * target.pitch + run * TILE_BYTES;
        jobs[at + 3] = ownFactors + place * TILE_BYTES;
      }
    }
    this.jobs = address;

    // At each gap, the share that all the taps from there on carry.
    const tails = new Float64Array(reach + 2);
    const greatestFactor = factors.reduce((most, factor) => Math.max(most, factor));
    for (let gap = taps.length - 1; gap >= 0; gap--) tails[gap] = tails[gap + 1] + taps[gap] * greatestFactor;
    const dropAt = (between: number): number => Math.floor(-Math.log2(Math.min(1, tails[TILE * between + 1])));
    this.drops = arena.store(Uint8ClampedArray, listed(this.distances, dropAt));

    const tapsApart = Math.ceil(reach / LISTS);
    const listOf = (level: number): number => {
      const mostShare = (NEGLIGIBLE * least) / 2 ** (level - LEVEL_BIAS);
      return mostShare > 1 ? 0 : Math.ceil(Math.max(1, tails.findIndex((tail) => tail <= mostShare) - 1) / tapsApart);
    };
    this.listOfLevel = arena.store(Uint8Array, listed(LEVELS, listOf));
    const describe = (list: number): number[] => {
      const own = Math.min(reach, list * tapsApart);
      // The last tap stands for those beyond it too, so that where the excess is level nothing is lost.
      const tapAt = (gap: number): number => (gap === own ? tails[gap] / greatestFactor : taps[gap]);
      const vectors = listed(TILE * (own + 1), (at) => tapAt(Math.floor(at / TILE)));
      return [own, arena.store(Float32Array, vectors)];
    };
    this.lists = arena.store(Uint32Array, Array.from({ length: LISTS + 1 }, (_, list) => describe(list)).flat());
    this.heads = arena.allocate(Uint32Array, LISTS + 1).address;
  }

  /** `levels` are the source's, and `after` gets the target's. */
  apply(after: number, levels: number, { bands, tiles, pitch, needs }: Tiling): void {
    const { kernels } = this.space;
    const isAcross = this.map.axis === 0;
    kernels.spreadLevels(
      needs,
      after,
      levels,
      bands * pitch,
      isAcross ? pitch : 1,
      this.drops,
      this.distances,
      this.lowestLevel,
    );
    kernels.sortTiles(this.heads, this.jobs, this.listOfLevel, needs, pitch, bands, tiles);
    kernels.blurTiles(this.heads, this.lists, LISTS + 1, isAcross ? 0 : 1);
  }
}

function listed(length: number, valueAt: (index: number) => number): number[] {
  return Array.from({ length }, (_, index) => valueAt(index));
}

/** Tables of a byte for each tile have this layout, with zeros all round as far as the walk reaches. */
interface Tiling {
  readonly bands: number;
  readonly tiles: number;
  readonly pitch: number;
  readonly needs: number;
}

/** Blurs only the part of the posterior that stands above its floor. */
export class SparseWalk implements Motion {
  private readonly least: number;
  private readonly along: Blur;
  private readonly across: Blur;
  private readonly tiling: Tiling;
  private readonly levels: readonly [before: number, between: number, after: number];
  /** Between rows, the state's excess over the floor. A row is worked out in its place. */
  private readonly buffer: Runs;
  private holdsExcess = false;

  constructor(
    walk: Walk,
    private readonly space: Workspace,
    private readonly state: Planes,
    boost: number,
  ) {
    const { arena, grid } = space;
    this.least = walk.least;
    this.buffer = runsFor(walk.along, space);
    const halfBlurred = runsFor(walk.across, space);
    this.along = new Blur(walk.along, halfBlurred, this.buffer, boost, walk.least, space);
    this.across = new Blur(walk.across, this.buffer, halfBlurred, 1, walk.least, space);

    const [bands, tiles] = grid.shape.map((length) => Math.ceil(length / TILE));
    const margin = this.across.distances;
    const withMargins = (bandBytes: number): number =>
      arena.allocate(Uint8Array, (bands + 2 * margin) * bandBytes).address + margin * bandBytes;
    const pitch = tiles + this.along.distances;
    this.tiling = { bands, tiles, pitch, needs: withMargins(pitch) };
    this.levels = [withMargins(pitch), withMargins(pitch), withMargins(pitch)];
  }

  weigh({ first, second, boost }: RowLikelihood): number {
    const { buffer, levels, tiling } = this;
    const { kernels, grid } = this.space;
    if (!this.holdsExcess) this.takeState();
    this.holdsExcess = false;
    this.along.apply(levels[1], levels[0], tiling);
    this.across.apply(levels[2], levels[1], tiling);
    return kernels.weighTiles(
      buffer.address,
      buffer.pitch,
      first,
      second,
      grid.shape[0],
      grid.shape[1],
      this.least * boost,
    );
  }

  settle(total: number): void {
    const { kernels, grid } = this.space;
    const { state, buffer, levels, tiling, least } = this;
    kernels.settle(
      state.address,
      buffer.address,
      buffer.pitch,
      levels[0],
      tiling.pitch,
      grid.shape[0],
      grid.shape[1],
      total,
      least,
    );
    this.holdsExcess = true;
  }

  restart(): void {
    this.holdsExcess = false;
  }

  private takeState(): void {
    const { kernels, grid } = this.space;
    kernels.tilePlane(this.buffer.address, this.buffer.pitch, this.state.address, grid.shape[0], grid.shape[1]);
    this.settle(1);
  }
}
