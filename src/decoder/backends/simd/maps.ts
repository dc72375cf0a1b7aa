import type { LinearMap } from '../../linear-map.js';
import { bandOperation } from './bands.js';
import type { Workspace } from './planes.js';

/** Writes a map's product with the plane at one address to another, and leaves the first as it was. */
export type Operation = (target: number, source: number) => void;

/** A map as a factor times the maps that are left, in their order. */
export function factored(map: LinearMap): { factor: number; links: LinearMap[] } {
  if (map.kind === 'scale') return { factor: map.factor, links: [] };
  if (map.kind !== 'chain') return { factor: 1, links: [map] };
  const parts = map.maps.map(factored);
  return {
    factor: parts.reduce((product, { factor }) => product * factor, 1),
    links: parts.flatMap(({ links }) => links),
  };
}

/** Turns maps into calls of kernels. */
export class MapCompiler {
  private readonly scratch: number[] = [];

  constructor(private readonly space: Workspace) {}

  /** A plane for what is only needed during one operation. Operations within that one use the next depth. */
  scratchAt(depth: number): number {
    return (this.scratch[depth] ??= this.space.planes(1).address);
  }

  compile(map: LinearMap, depth: number): Operation {
    const { kernels, grid } = this.space;
    const { size } = grid;
    switch (map.kind) {
      case 'axis':
      case 'band':
        return bandOperation(map, this.space);
      case 'scale':
        return (target, source) => kernels.scaleAndAdd(target, source, size, map.factor, 0);
      case 'total':
        return (target, source) => kernels.scaleAndAdd(target, source, size, 0, map.factor * kernels.sum(source, size));
      case 'diagonal': {
        const factors = this.space.store(map.factors);
        return (target, source) => kernels.multiply(target, source, factors, size);
      }
      case 'chain':
        return this.chain(map.maps, depth);
      case 'sum': {
        const [first, ...others] = map.maps.map((part) => this.compile(part, depth + 1));
        const part = this.scratchAt(depth);
        return (target, source) => {
          first(target, source);
          for (const other of others) {
            other(part, source);
            kernels.addScaled(target, target, part, size, 1);
          }
        };
      }
    }
  }

  chain(maps: readonly LinearMap[], depth: number): Operation {
    if (maps.length <= 1) return this.compile(maps[0] ?? { kind: 'scale', factor: 1 }, depth);
    const links = maps.map((link) => this.compile(link, depth + 1));
    const between = this.scratchAt(depth);
    // The links write to the two planes in turn, so that the last writes to the target.
    return (target, source) => {
      for (let link = 0; link < links.length; link++) {
        const next = (links.length - link) % 2 === 1 ? target : between;
        links[link](next, source);
        source = next;
      }
    };
  }
}
