import { ShohinError } from '../../support/errors.js';
import type { Tracking } from '../recording.js';
import { count } from '../report/format.js';
import type { FrameTimes, PositionOptions, Samples } from './reader.js';
import type { Source } from './source.js';

/** Fewer doubtful points than this share are not worth a word. */
const NOTABLE_SHARE = 0.01;

const badSetting = (message: string, file?: string, hint?: string): ShohinError =>
  new ShohinError('bad-setting', message, { file, hint });

export function checkPositionOptions({ frameRate, frameTimes, minLikelihood }: PositionOptions): void {
  if (frameRate !== undefined && !(frameRate > 0 && Number.isFinite(frameRate)))
    throw badSetting(`FrameRate is ${frameRate}, but must be a number of frames a second above 0`);
  if (frameRate !== undefined && frameTimes !== undefined)
    throw badSetting(
      'FrameRate and FrameTimes are both set',
      undefined,
      'keep FrameTimes, which knows of uneven frames',
    );
  if (minLikelihood !== undefined && !(minLikelihood >= 0 && minLikelihood <= 1))
    throw badSetting(`MinLikelihood is ${minLikelihood}, but must be from 0 to 1, such as 0.6`);
}

const countsFrames = (times: Float64Array): boolean =>
  times.every((time, i) => time === times[0] + i && time % 1 === 0);

function framesOf({ frames, times, positions, axes }: Samples): Float64Array {
  if (frames) return frames;
  return times && countsFrames(times) ? times : new Float64Array(positions.length / axes.length).map((_, row) => row);
}

function timesOfFrames(source: Source, samples: Samples, { times }: FrameTimes, shownAs: string): Float64Array {
  let frames = framesOf(samples);
  // A time for each row needs no numbers, which a camera's counter may start anywhere.
  if (!samples.mayLackFrames && frames.length === times.length) frames = frames.map((_, row) => row);
  const needed = frames.at(-1)! + 1;
  const message = `${shownAs} has ${count(times.length, 'time')}, but the file has ${count(samples.mayLackFrames ? needed : frames.length, 'frame')}`;
  const isWhole = frames[0] >= 0 && frames.every(Number.isInteger);
  const hasGaps = needed - frames[0] > frames.length;
  if (!isWhole || times.length < needed || (times.length > needed && !samples.mayLackFrames && !hasGaps)) {
    const hint =
      'after a dropped frame every time would be wrong: check that both are of one video, and keep one time for each of its frames';
    throw new ShohinError('bad-time', message, { file: source.path, hint });
  }
  if (times.length > needed && samples.mayLackFrames === 'around')
    source.warn(
      `${message}, which are taken to be the video's first`,
      'if empty frames were cut from the start, cut as many times',
    );
  return frames.map((frame) => times[frame]);
}

function ownTimes(source: Source, samples: Samples, { frameRate }: PositionOptions): Float64Array {
  const { times } = samples;
  if (frameRate === undefined) {
    if (!times) {
      const hint =
        "give the video's frames a second with -p FrameRate=, or a file with a time for each frame with -p FrameTimes=";
      throw new ShohinError('bad-time', 'the file has frames, but no times', { file: source.path, hint });
    }
    if (times.length > 100 && countsFrames(times))
      source.warn(
        'its times go up by exactly 1, as the numbers of frames do, and are taken as seconds',
        'if they are frames, give FrameRate or FrameTimes',
      );
    return times;
  }
  if (times && !times.every(Number.isInteger))
    throw badSetting('FrameRate is set, but the file has times of its own', source.path, 'leave FrameRate out');
  return (times ?? framesOf(samples)).map((frame) => frame / frameRate);
}

function checkTimes(times: Float64Array, file: string): void {
  for (let i = 0; i < times.length; i++) {
    if (Number.isFinite(times[i]) && (i === 0 || times[i] >= times[i - 1])) continue;
    const fault = Number.isFinite(times[i])
      ? `the time goes back, from ${times[i - 1]} to ${times[i]},`
      : 'there is no time';
    throw new ShohinError('bad-time', `${fault} at sample ${i}`, {
      file,
      hint: 'positions must be in order of time, on one clock',
    });
  }
  if (!(times.at(-1)! > times[0]))
    throw new ShohinError('too-little-data', 'there must be positions at two or more times', { file });
}

function dropDoubtful(source: Source, { confidence, positions, axes }: Samples, least: number | undefined): void {
  if (!confidence) {
    if (least) source.warn('MinLikelihood has no effect, since these positions have no likelihoods');
    return;
  }
  const { values, usualCut, isCutByDefault } = confidence;
  const drops = least !== undefined || isCutByDefault;
  let doubtful = 0;
  for (let row = 0; row < values.length; row++) {
    if (!(values[row] < (least ?? usualCut)) || Number.isNaN(positions[row * axes.length])) continue;
    doubtful++;
    if (drops) positions.fill(NaN, row * axes.length, (row + 1) * axes.length);
  }
  if (least !== undefined || doubtful === 0) return;
  const finding = `${doubtful} of ${count(values.length, 'point')} have a likelihood below ${usualCut}`;
  if (drops) source.note(`${finding}, and count as lost. -p MinLikelihood= sets another limit`);
  else if (doubtful > NOTABLE_SHARE * values.length)
    source.warn(`${finding}, and are used`, `-p MinLikelihood=${usualCut} makes them lost`);
}

/** A position is lost where it is infinite, or has the code on every axis. */
function dropLost(source: Source, { positions, axes, scale }: Samples, lost: readonly number[]): void {
  const { length: width } = axes;
  if (lost.length > 1 && lost.length !== width)
    throw badSetting(
      `Lost has ${lost.length} values, but the positions have ${width} (${axes.join(', ')})`,
      undefined,
      'give one value, or one for each axis',
    );
  const codes = axes.map((_, axis) => lost[axis] ?? lost[0]);
  const isCode = (value: number, code: number): boolean =>
    Math.fround(value) === Math.fround(code) || value === scale?.(code);
  let coded = 0;
  for (let at = 0; at < positions.length; at += width) {
    let isCoded = lost.length > 0;
    let isKnown = true;
    for (let axis = 0; axis < width; axis++) {
      isKnown &&= Number.isFinite(positions[at + axis]);
      isCoded &&= isCode(positions[at + axis], codes[axis]);
    }
    if (isCoded) coded++;
    if (isCoded || !isKnown) positions.fill(NaN, at, at + width);
  }
  if (lost.length > 0 && coded === 0) source.note(`no position is ${codes.join(', ')}, so Lost changes nothing`);
}

/** Gives each sample its time, and makes NaN of each that is lost. */
export function trackingOf(
  source: Source,
  samples: Samples,
  options: PositionOptions,
  frameTimes?: FrameTimes,
): Tracking {
  const times = frameTimes
    ? timesOfFrames(source, samples, frameTimes, options.frameTimes!)
    : ownTimes(source, samples, options);
  checkTimes(times, frameTimes ? options.frameTimes! : source.path);
  dropLost(source, samples, options.lost ?? []);
  dropDoubtful(source, samples, options.minLikelihood);
  const { part, axes, measures, periods, positions } = samples;
  const origin = frameTimes ? frameTimes.origin : times === samples.times ? samples.origin : undefined;
  return { file: source.path, part, axes, measures, periods, times, positions, origin };
}
