import { randomUUID } from 'node:crypto';
import type { Decoding } from '../decoding.js';
import type { Attributes, NewDataset, NewGroup } from '../formats/hdf5/protocol.js';
import { printable } from './format.js';

const NWB_VERSION = '2.7.0';
const MODULE = '/processing/decoding';
const SERIES = 'decoded_position';

const typed = (type: string, more: Attributes = {}): Attributes => ({
  namespace: 'core',
  neurodata_type: type,
  object_id: randomUUID(),
  ...more,
});

function dateOf(seconds: number): string {
  const microseconds = Math.round(seconds * 1e6);
  const whole = Math.floor(microseconds / 1e6);
  return `${new Date(1000 * whole).toISOString().slice(0, 19)}.${String(microseconds - 1e6 * whole).padStart(6, '0')}+00:00`;
}

function dataOf(data: Float64Array, width: number, unit: string): NewDataset {
  const scale = { conversion: { float32: 1 }, offset: { float32: 0 }, resolution: { float32: -1 } };
  return { data, shape: width > 1 ? [data.length / width, width] : [data.length], attributes: { ...scale, unit } };
}

/** NWB keeps a heading apart from a position. */
function containerOf({ recording: { periods, source } }: Decoding): [type: string, unit: string] {
  if (periods.length === 1 && periods[0] === 360) return ['CompassDirection', 'degrees'];
  if (periods.length === 1 && Math.abs(periods[0] - 2 * Math.PI) < 1e-2) return ['CompassDirection', 'radians'];
  return ['Position', printable(source.tracking?.measures?.[0] ?? '') || 'unknown'];
}

/** The estimates as an NWB file, on the clock of the recording. `now` is in seconds since 1970. */
export function decodingAsNwb(decoding: Decoding, now: number): NewGroup {
  const { recording, times, estimates, spreads, truth } = decoding;
  const { axes, source } = recording;
  const [container, unit] = containerOf(decoding);
  const beside = (values: Float64Array, description: string): NewGroup => ({
    attributes: typed('TimeSeries', { description, comments: 'no comments' }),
    children: { data: dataOf(values, 1, unit), timestamps: { link: `${MODULE}/${container}/${SERIES}/timestamps` } },
  });
  const series: NewGroup = {
    attributes: typed('SpatialSeries', {
      description: printable(`${axes.join(', ')}, estimated from the spikes of each bin and stamped with its start`),
      comments: 'no comments',
    }),
    children: {
      data: dataOf(estimates, axes.length, unit),
      timestamps: { data: times.slice(), attributes: { interval: 1, unit: 'seconds' } },
      reference_frame: { data: 'that of the positions which were encoded' },
    },
  };
  const results: NewGroup = {
    attributes: typed('ProcessingModule', { description: 'What was decoded from spikes' }),
    children: {
      [container]: { attributes: typed(container), children: { [SERIES]: series } },
      spread: beside(spreads, "The posterior's root mean squared distance from its centre of mass"),
      ...(truth && {
        error: beside(decoding.score.errors.values, 'The distance to the true position; NaN where it is not scored'),
      }),
    },
  };
  const start = { data: dateOf(source.origin ?? 0) };
  const undated = source.origin === undefined ? '. The files gave no date, so the start time here means nothing' : '';
  const empty = { children: {} };
  return {
    attributes: typed('NWBFile', { nwb_version: NWB_VERSION }),
    children: {
      identifier: { data: randomUUID() },
      session_description: { data: printable(`Decoded by shohin from ${source.spikes.file}${undated}`) },
      session_start_time: start,
      timestamps_reference_time: start,
      file_create_date: { data: [dateOf(now)] },
      acquisition: empty,
      analysis: empty,
      general: empty,
      stimulus: { children: { presentation: empty, templates: empty } },
      processing: { children: { decoding: results } },
    },
  };
}
