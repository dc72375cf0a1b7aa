import { resolve } from 'node:path';
import { ShohinError } from '../../../support/errors.js';
import { printable } from '../../report/format.js';
import type { Source } from '../source.js';
import type { FieldPick, Hdf5Entry, Hdf5Service } from './protocol.js';
import { Hdf5Thread } from './thread.js';

const MOST_VALUES = 250_000_000;
const MOST_TEXTS = 1_000_000;
const VALUES_A_SLICE = 1_000_000;

const product = (lengths: readonly number[]): number => lengths.reduce((total, length) => total * length, 1);

/** An HDF5 file, of which only what is asked for is read. Paths in it are absolute. */
export class Hdf5File {
  private readonly thread: Hdf5Thread;
  private isOpen?: Promise<void>;

  constructor(readonly source: Source) {
    this.thread = new Hdf5Thread((file) => source.listener.opening?.(file));
  }

  children(path: string): Promise<string[]> {
    return this.ask('children', path);
  }

  entry(path: string): Promise<Hdf5Entry | undefined> {
    return this.ask('entry', path);
  }

  async has(path: string): Promise<boolean> {
    return (await this.entry(path)) !== undefined;
  }

  async textAttribute(path: string, name: string, raw?: boolean): Promise<string | undefined> {
    const value = await this.ask('attribute', path, name, raw);
    return typeof value === 'string' ? value : undefined;
  }

  async numberAttribute(path: string, name: string): Promise<number | undefined> {
    const value = await this.ask('attribute', path, name);
    if (value === undefined || (typeof value === 'number' && Number.isFinite(value))) return value;
    throw this.error(`the ${name} of ${path} is not a number`);
  }

  groupsWith(attribute: string, skipped: readonly string[]): Promise<[path: string, value: string][]> {
    return this.ask('groupsWith', attribute, skipped);
  }

  /** A dataset that can be read, and holds what it should. */
  async dataset(path: string, holds: Hdf5Entry['holds']): Promise<Hdf5Entry> {
    const entry = await this.entry(path);
    if (entry?.kind === 'absent') throw this.error(`${path} is a link to ${entry.target}, which is not there`);
    if (entry?.kind !== 'dataset') throw this.error(`there is no dataset ${path}`);
    if (entry.holds !== holds && product(entry.shape) > 0)
      throw this.error(`${path} does not hold ${holds} of a kind that is read`);
    if (entry.unknownFilter === undefined) return entry;
    const hint = 'write it again with gzip or no compression, as `h5repack -f GZIP=4` does';
    throw this.error(`${path} has the compression ${entry.unknownFilter}, which is not read`, hint);
  }

  /** All its numbers, the last index varying fastest; or those whose first indices are `at`. */
  async numbers(path: string, at: readonly number[] = []): Promise<Float64Array> {
    const entry = await this.dataset(path, 'numbers');
    if (entry.shape.length === 0) return this.ask('numbers', path);
    const width = product(entry.shape.slice(at.length + 1));
    return this.inSlices(path, entry, at, width, width);
  }

  /** A row of `picks` for each record. */
  async fields(path: string, picks: readonly FieldPick[]): Promise<Float64Array> {
    const entry = await this.dataset(path, 'records');
    if (entry.shape.length !== 1 || picks.some(([field, index]) => !(index < entry.fields![field])))
      throw this.error(`the fields of ${path} are not numbers, a record a row`);
    const stored = Object.values(entry.fields!).reduce((total, count) => total + count, 0);
    return this.inSlices(path, entry, [], picks.length, stored, picks);
  }

  async texts(path: string): Promise<string[]> {
    const size = product((await this.dataset(path, 'text')).shape);
    this.checkSize(path, size, MOST_TEXTS);
    return size === 0 ? [] : this.ask('texts', path);
  }

  error(message: string, hint?: string): ShohinError {
    return new ShohinError('bad-hdf5', printable(message), { file: this.source.path, hint });
  }

  close(): void {
    this.thread.close();
  }

  private checkSize(path: string, size: number, most: number): void {
    if (size <= most) return;
    const message = `${printable(path)} has ${size} values, which is past the limit of ${most}`;
    throw new ShohinError('limit', message, { file: this.source.path });
  }

  private async inSlices(
    path: string,
    { shape, chunk }: Hdf5Entry,
    at: readonly number[],
    width: number,
    storedWidth: number,
    picks?: readonly FieldPick[],
  ): Promise<Float64Array> {
    const rows = shape[at.length];
    this.checkSize(path, rows * width, MOST_VALUES);
    if (rows * width === 0) return new Float64Array();
    // Whole chunks, so that none is unpacked twice.
    const chunkRows = chunk?.[at.length] || 1;
    const step = Math.ceil(VALUES_A_SLICE / storedWidth / chunkRows) * chunkRows;
    if (rows <= step) return this.ask('numbers', path, { at, from: 0, to: rows, picks });
    const values = new Float64Array(rows * width);
    for (let from = 0; from < rows; from += step) {
      values.set(await this.ask('numbers', path, { at, from, to: Math.min(rows, from + step), picks }), from * width);
      await this.source.pause(from / rows);
    }
    return values;
  }

  private async ask<Method extends keyof Hdf5Service>(
    method: Method,
    ...parameters: Parameters<Hdf5Service[Method]>
  ): Promise<ReturnType<Hdf5Service[Method]>> {
    try {
      await (this.isOpen ??= this.thread.ask('open', resolve(this.source.path)));
      return await this.thread.ask(method, ...parameters);
    } catch (error) {
      if (error instanceof ShohinError) throw error;
      const { message } = error as Error;
      if (/truncated/.test(message))
        throw this.error('the HDF5 file is cut short', 'copy it again, or wait until it is written');
      throw this.error(`the HDF5 file is damaged, or of a kind that is not read (${message})`);
    }
  }
}
