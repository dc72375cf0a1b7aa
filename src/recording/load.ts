import { ShohinError } from '../support/errors.js';
import type { RecordingFiles } from './formats/index.js';
import type { PositionOptions, ReadingListener, SpikeOptions } from './formats/reader.js';
import type { Intervals, Recording, Spikes, Timed, Tracking } from './recording.js';
import { seconds } from './report/format.js';

/** A time from here on, which is in 2001, is taken to count from 1970. */
const UNIX_TIME = 1e9;

export interface RecordingRequest extends PositionOptions, SpikeOptions {
  readonly position?: string;
  /** Whether the file may have no position in it, since a saved model needs none. */
  readonly isPositionOptional?: boolean;
  readonly spikes: string;
  readonly spikeOffset?: number;
  readonly encodeIntervals?: string;
  readonly decodeIntervals?: string;
}

const later = (times: Float64Array, by: number): Float64Array => (by === 0 ? times : times.map((time) => time + by));

function intervalsLater({ starts, stops }: Intervals, by: number): Intervals {
  return { starts: later(starts, by), stops: later(stops, by) };
}

function spikesLater(spikes: Spikes, by: number): Spikes {
  const observed =
    spikes.observed && new Map([...spikes.observed].map(([name, own]) => [name, intervalsLater(own, by)]));
  return { ...spikes, times: later(spikes.times, by), observed };
}

/** Times that count from 1970 do so whatever their file says. */
function originOf({ origin }: Timed, sample: number): number | undefined {
  return sample >= UNIX_TIME ? 0 : origin;
}

async function trackingFor(files: RecordingFiles, request: RecordingRequest): Promise<Tracking | undefined> {
  if (request.position === undefined) return undefined;
  try {
    return await files.tracking(request.position, request);
  } catch (error) {
    if (request.isPositionOptional && error instanceof ShohinError && error.code === 'no-position') return undefined;
    throw error;
  }
}

/** Reads every file of a recording, and puts them all on the positions' clock. */
export async function loadRecording(
  files: RecordingFiles,
  request: RecordingRequest,
  listener: ReadingListener = {},
): Promise<Recording> {
  const { spikeOffset = 0 } = request;
  if (!Number.isFinite(spikeOffset))
    throw new ShohinError('bad-setting', `SpikeOffset is ${spikeOffset}, but must be a number of seconds`);
  const tracking = await trackingFor(files, request);
  const spikes = await files.spikes(request.spikes, request);
  const spikesOrigin = originOf(spikes, spikes.times[0]);
  const origin = (tracking && originOf(tracking, tracking.times[0])) ?? spikesOrigin;
  const lagOf = (own: number | undefined): number => (own === undefined || origin === undefined ? 0 : own - origin);
  const onClock = (intervals: Intervals): Intervals =>
    intervalsLater(intervals, lagOf(originOf(intervals, intervals.starts[0])));
  const lag = lagOf(spikesOrigin);
  if (lag !== 0) {
    const [message, undoing] = [
      `by their files, time 0 of the spikes is at ${seconds(lag)} s on the positions' clock`,
      -lag,
    ];
    listener.note?.(
      `${message}, so they are moved there. If both already count from one moment: -p SpikeOffset=${seconds(undoing)}`,
    );
  }

  const sessions = [...new Set([request.position ?? request.spikes, request.spikes])];
  const invalid: Intervals[] = [];
  for (const file of sessions) {
    const own = await files.invalidTimes(file);
    if (own) invalid.push(file === request.position ? onClock(own) : intervalsLater(own, lag + spikeOffset));
  }
  const joined = (side: 'starts' | 'stops'): Float64Array =>
    Float64Array.from(invalid.flatMap((own) => [...own[side]]));
  const intervalsAt = async (path?: string): Promise<Intervals | undefined> =>
    path === undefined ? undefined : onClock(await files.intervals(path, sessions));
  return {
    tracking,
    spikes: spikesLater(spikes, lag + spikeOffset),
    spikeOffset,
    origin,
    invalid: invalid.length > 0 ? { starts: joined('starts'), stops: joined('stops') } : undefined,
    encodeIntervals: await intervalsAt(request.encodeIntervals),
    decodeIntervals: await intervalsAt(request.decodeIntervals),
  };
}
