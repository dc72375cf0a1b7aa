import type { ScalarType } from '../../options.js';
import { BINARIES } from './binaries.js';

type Action = (...addressesAndNumbers: number[]) => void;
type Measure = (...addressesAndNumbers: number[]) => number;

/** What kernels/ exports, for one scalar type. Each is described there. */
export type Kernels = Readonly<
  Record<
    | 'addScaled'
    | 'addTable'
    | 'bandAcross'
    | 'bandAlong'
    | 'blurTiles'
    | 'chooseDeep'
    | 'chooseShallow'
    | 'clearAfter'
    | 'copyLines'
    | 'exp'
    | 'findShallowest'
    | 'log'
    | 'logOfDoubles'
    | 'markHeights'
    | 'mix'
    | 'multiply'
    | 'multiplyAbove'
    | 'normalize'
    | 'prefetch'
    | 'prepareDensities'
    | 'scaleAndAdd'
    | 'settle'
    | 'sortTiles'
    | 'spreadLevels'
    | 'sumLinesAndColumns'
    | 'tilePlane'
    | 'unwrapLines'
    | 'writeFactors',
    Action
  > &
    Record<'weighTiles' | 'greatest' | 'markExponents' | 'peak' | 'sum' | 'weigh', Measure>
>;

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): void;
}

/** Node's types leave it out. */
declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: Kernels };
  readonly Memory: new (limits: { initial: number; maximum: number }) => Memory;
};

/** Compiled code holds no state, so every model uses the same, and finds it warm. */
const modules: Partial<Record<ScalarType, object>> = {};

export function createMemory(initial: number, maximum: number): Memory {
  return new WebAssembly.Memory({ initial, maximum });
}

export function instantiate(type: ScalarType, memory: Memory): Kernels {
  modules[type] ??= new WebAssembly.Module(Buffer.from(BINARIES[type], 'base64'));
  return new WebAssembly.Instance(modules[type], { env: { memory } }).exports;
}
