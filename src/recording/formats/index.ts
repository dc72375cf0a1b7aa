import { existsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { ShohinError } from '../../support/errors.js';
import type { Intervals, Spikes, Tracking } from '../recording.js';
import { listed } from './choices.js';
import { npyReader } from './npy.js';
import { nwbReader } from './nwb/index.js';
import { phyReader } from './phy-folder.js';
import { deepLabCutCsvReader, deepLabCutHdf5Reader } from './pose/deeplabcut.js';
import { sleapCsvReader, sleapHdf5Reader } from './pose/sleap.js';
import type { PositionOptions, Reader, ReadingListener, SpikeOptions } from './reader.js';
import { Source } from './source.js';
import { tableReader } from './text/index.js';
import { checkPositionOptions, trackingOf } from './tracking.js';

/** The first that recognizes a file reads it. A new format is a file and a line here. */
const READERS: readonly Reader[] = [
  phyReader,
  npyReader,
  nwbReader,
  deepLabCutHdf5Reader,
  sleapHdf5Reader,
  deepLabCutCsvReader,
  sleapCsvReader,
  tableReader,
];

async function readerOf(source: Source): Promise<Reader> {
  await source.drainIfPipe();
  for (const reader of READERS) if (await reader.recognizes(source)) return reader;
  const names = await source.hdf5.children('/');
  const hint =
    names.includes('frames') && names.includes('points')
      ? 'this is a SLEAP project: export its analysis file, as CSV or HDF5'
      : 'export what it holds as CSV';
  const message = `the file is HDF5, but neither NWB nor a result of DeepLabCut or SLEAP; it holds ${listed(names) || 'nothing'}`;
  throw new ShohinError('unknown-format', message, { file: source.path, hint });
}

function holdsNo(what: string, source: Source, { name }: Reader): ShohinError {
  const kind = source.isFolder ? 'it is a folder' : `the file is ${name}`;
  return new ShohinError('unknown-format', `${kind}, from which no ${what} can be read`, { file: source.path });
}

/** Reads a recording's files, whatever their formats. One that holds several parts is opened once. */
export class RecordingFiles {
  private readonly opened = new Map<string, { source: Source; reader: Promise<Reader> }>();
  private isClosed = false;

  constructor(private readonly listener: ReadingListener = {}) {}

  async tracking(path: string, options: PositionOptions = {}): Promise<Tracking> {
    checkPositionOptions(options);
    const [source, reader] = await this.open(path);
    if (!reader.samples) throw holdsNo('positions', source, reader);
    for (const [choice, property] of [
      ['series', 'Series'],
      ['animal', 'Animal'],
    ] as const) {
      if (options[choice] === undefined || reader.choices?.includes(choice)) continue;
      const message = `${property} is set, but the file is ${reader.name}, which has no ${choice} to choose`;
      throw new ShohinError('bad-setting', message, {
        file: path,
        hint: `leave ${property} out; Axes chooses columns`,
      });
    }
    const samples = await reader.samples(source, options);
    if (options.frameTimes === undefined) return trackingOf(source, samples, options);
    const [clock, clockReader] = await this.open(options.frameTimes);
    if (!clockReader.frameTimes) throw holdsNo('times of frames', clock, clockReader);
    return trackingOf(source, samples, options, await clockReader.frameTimes(clock, options.timeColumn));
  }

  async spikes(path: string, options: SpikeOptions = {}): Promise<Spikes> {
    const [source, reader] = await this.open(path);
    if (!reader.spikes) throw holdsNo('spikes', source, reader);
    const columns = options.marks?.length ? 'Marks' : options.unitColumns?.length ? 'UnitColumns' : undefined;
    if (columns && reader !== tableReader) {
      const message = `${columns} names columns of a table, but the spikes are in ${reader.name}`;
      throw new ShohinError('bad-setting', message, { file: path });
    }
    return reader.spikes(source, { ...options, labels: options.labels?.map((label) => label.trim().toLowerCase()) });
  }

  /** `path` is a file of intervals, or `FILE/TABLE`; or else it ends in the name of a table in one of the `sessions`. */
  async intervals(path: string, sessions: readonly string[] = []): Promise<Intervals> {
    const read = async (file: string, name?: string): Promise<Intervals> => {
      const [source, reader] = await this.open(file);
      if (!reader.intervals || (name !== undefined && !reader.intervalNames))
        throw holdsNo('intervals', source, reader);
      return reader.intervals(source, name);
    };
    if (isFile(dirname(path))) return read(dirname(path), basename(path));
    if (existsSync(path) && !statSync(path).isDirectory()) return read(path);
    const offers = new Map<string, string[]>();
    for (const file of sessions) {
      const [source, reader] = await this.open(file);
      if (reader.intervalNames) offers.set(file, await reader.intervalNames(source));
    }
    const holder = [...offers.keys()].find((file) => offers.get(file)!.includes(basename(path).split(':')[0]));
    const [first] = offers.keys();
    return (holder ?? first) === undefined || /\.(csv|tsv|txt)$/i.test(path)
      ? read(path)
      : read(holder ?? first, basename(path));
  }

  /** Refuses a file that cannot hold a whole recording. */
  async requireSession(path: string): Promise<void> {
    const [source, reader] = await this.open(path);
    if (reader === nwbReader) return;
    const message = `Recording must be an NWB file, but ${source.isFolder ? 'it is a folder' : `the file is ${reader.name}`}`;
    throw new ShohinError('unknown-format', message, {
      file: path,
      hint: 'give other files as -p Position=FILE -p Spikes=FILE',
    });
  }

  /** The times that the file says to leave out of any analysis. */
  async invalidTimes(path: string): Promise<Intervals | undefined> {
    const [source, reader] = await this.open(path);
    return reader.invalidTimes?.(source);
  }

  /** Also stops a read that is under way. */
  close(): void {
    this.isClosed = true;
    for (const { source } of this.opened.values()) source.close();
  }

  private async open(path: string): Promise<[Source, Reader]> {
    if (this.isClosed) throw new ShohinError('unreadable-file', 'reading was stopped', { file: path });
    if (!this.opened.has(path)) {
      const source = new Source(path, this.listener);
      this.opened.set(path, { source, reader: readerOf(source) });
    }
    const { source, reader } = this.opened.get(path)!;
    return [source, await reader];
  }
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

async function withFiles<Value>(
  listener: ReadingListener,
  read: (files: RecordingFiles) => Promise<Value>,
): Promise<Value> {
  const files = new RecordingFiles(listener);
  try {
    return await read(files);
  } finally {
    files.close();
  }
}

export function readTracking(path: string, options: PositionOptions & ReadingListener = {}): Promise<Tracking> {
  return withFiles(options, (files) => files.tracking(path, options));
}

export function readSpikes(path: string, options: SpikeOptions & ReadingListener = {}): Promise<Spikes> {
  return withFiles(options, (files) => files.spikes(path, options));
}

/** `nwbFiles` are searched for a table of that name, if `path` is no file. */
export function readIntervals(
  path: string,
  options: { readonly nwbFiles?: readonly string[] } & ReadingListener = {},
): Promise<Intervals> {
  return withFiles(options, (files) => files.intervals(path, options.nwbFiles));
}
