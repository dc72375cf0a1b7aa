import { ShohinError } from '../../../support/errors.js';
import type { ScalarType } from '../../options.js';
import { HEAP_START } from './binaries.js';
import { createMemory, instantiate, type Kernels } from './kernels.js';

const PAGE_BYTES = 65_536;
const FIRST_PAGES = 128;
/** 2 GiB, so that every address is a positive 32-bit number. */
const MOST_PAGES = 32_768;
/** Kernels read and write whole vectors, a little before and after what they are given. */
const MARGIN_BYTES = 128;

export interface ArrayType<Values> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Values;
  readonly BYTES_PER_ELEMENT: number;
}

export function roundUp(value: number, multiple: number): number {
  return multiple * Math.ceil(value / multiple);
}

/** An array in the kernels' memory. */
export class Block<Values extends ArrayLike<number>> {
  private view: Values;

  constructor(
    private readonly heap: Heap,
    private readonly Values: ArrayType<Values>,
    readonly address: number,
    readonly length: number,
  ) {
    this.view = new Values(heap.memory.buffer, address, length);
  }

  /** It is valid until the next allocation: when the memory grows, every view of it is emptied. */
  get values(): Values {
    if (this.view.length === 0) this.view = new this.Values(this.heap.memory.buffer, this.address, this.length);
    return this.view;
  }

  part(start: number, length: number): Block<Values> {
    return new Block(this.heap, this.Values, this.address + start * this.Values.BYTES_PER_ELEMENT, length);
  }
}

/** One model's memory. A model asks for the same few sizes again and again, so what is freed is kept by its size. */
export class Heap {
  readonly memory = createMemory(FIRST_PAGES, MOST_PAGES);
  private readonly instances: Partial<Record<ScalarType, Kernels>> = {};
  private readonly freed = new Map<number, number[]>();
  private top = HEAP_START;

  kernels(type: ScalarType): Kernels {
    return (this.instances[type] ??= instantiate(type, this.memory));
  }

  /** The address of so many bytes, all 0. */
  claim(bytes: number): number {
    const reused = this.freed.get(bytes)?.pop();
    if (reused !== undefined) {
      new Uint8Array(this.memory.buffer, reused, bytes).fill(0);
      return reused;
    }
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil((this.top + bytes) / PAGE_BYTES);
    try {
      if (needed > pages) this.memory.grow(Math.max(needed, Math.min(MOST_PAGES, 2 * pages)) - pages);
    } catch (cause) {
      const message = `the model needs more memory than the SIMD kernels can get, which is 2 GiB at most`;
      throw new ShohinError('limit', message, { hint: 'use fewer steps', cause });
    }
    return (this.top += bytes) - bytes;
  }

  release(address: number, bytes: number): void {
    const addresses = this.freed.get(bytes);
    if (addresses) addresses.push(address);
    else this.freed.set(bytes, [address]);
  }
}

/** Blocks that are freed together. */
export class Arena {
  private readonly claims: [address: number, bytes: number][] = [];

  constructor(readonly heap: Heap) {}

  /** It holds zeros, and so do its margins. */
  allocate<Values extends ArrayLike<number>>(Values: ArrayType<Values>, length: number): Block<Values> {
    const wanted = length * Values.BYTES_PER_ELEMENT + 2 * MARGIN_BYTES;
    // Eight sizes to each doubling, so that a block that was freed fits others of about its size.
    const bytes = roundUp(wanted, Math.max(64, 2 ** (Math.floor(Math.log2(wanted)) - 3)));
    const address = this.heap.claim(bytes);
    this.claims.push([address, bytes]);
    return new Block(this.heap, Values, address + MARGIN_BYTES, length);
  }

  /** The address of a copy. */
  store<Values extends ArrayLike<number> & { set(values: ArrayLike<number>): void }>(
    Values: ArrayType<Values>,
    values: ArrayLike<number>,
  ): number {
    const block = this.allocate(Values, values.length);
    block.values.set(values);
    return block.address;
  }

  free(): void {
    for (const [address, bytes] of this.claims.splice(0)) this.heap.release(address, bytes);
  }
}
