import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ShohinError } from '../../support/errors.js';
import { decodeText, MEGABYTE, readBytes } from '../../support/text-file.js';
import type { Spikes } from '../recording.js';
import { checkLabels, quote } from './choices.js';
import { readNpyVector } from './npy.js';
import type { Reader, ReadingListener, SpikeOptions } from './reader.js';
import { Source } from './source.js';
import { spikesOf } from './spike-list.js';
import { headerError, isUnitColumn, wordsOf } from './text/columns.js';
import { numberReader } from './text/numbers.js';
import { openTable } from './text/table.js';

/** A later file overrules an earlier one: the sorter's labels, then those given in Phy. */
const LABEL_FILES = ['cluster_KSLabel.tsv', 'cluster_groups.csv', 'cluster_group.tsv'];
/** Phy's copy of both, which is read only where they are gone. */
const INFO_FILE = 'cluster_info.tsv';
const OWN_FILES = ['spike_times.npy', 'spike_clusters.npy', 'params.py'];
const SPIKES_A_SLICE = 2_000_000;

function fileIn(folder: string, ...names: string[]): string {
  const file = names.map((name) => join(folder, name)).find(existsSync);
  if (file !== undefined) return file;
  const hint = 'a Kilosort or Phy folder holds spike_times.npy, spike_clusters.npy and params.py';
  throw new ShohinError('bad-phy-folder', `the folder has no ${names[0]}`, { file: folder, hint });
}

/** Only ASCII is needed of it, so any code page will do. */
function anyText(file: string): string {
  const bytes = readBytes(file, MEGABYTE);
  return bytes.includes(0) ? decodeText(bytes, file) : bytes.toString('utf8');
}

/** params.py is a program. It is searched for a number, and never run. */
function sampleRateIn(file: string): number {
  const lines = anyText(file).split(/\r\n?|\n/);
  const index = lines.findLastIndex((line) => /^\s*sample_rate\s*=/.test(line));
  const hint = 'write it as sample_rate = 30000.0';
  if (index < 0) throw new ShohinError('bad-phy-folder', 'sample_rate is not set', { file, hint });
  const text = /=([^#;]*)/.exec(lines[index])![1].trim();
  const rate = Number(text.replace(/^(?:np\.)?(?:float|int)\d*\((.*)\)$/, '$1').replaceAll('_', ''));
  if (rate > 0 && Number.isFinite(rate)) return rate;
  throw new ShohinError('bad-phy-folder', `sample_rate is ${quote(text)}, not a number above 0`, {
    file,
    line: index + 1,
    hint,
  });
}

/** Each cluster's last label. */
async function labelsIn(folder: string, listener: ReadingListener): Promise<Map<number, string>> {
  const present = (names: string[]): string[] => names.map((name) => join(folder, name)).filter(existsSync);
  const files = present(LABEL_FILES);
  const labels = new Map<number, string>();
  for (const file of files.length > 0 ? files : present([INFO_FILE])) {
    const isKeyColumn = (name: string): boolean => isUnitColumn(name) || wordsOf(name) === 'id';
    const rule = { isKeyColumn, expected: 'a cluster and a label', example: 'cluster_id,group' };
    const table = openTable(new Source(file, listener), rule);
    const id = table.header.findIndex(isKeyColumn);
    const names = table.header.map((name) => name.toLowerCase());
    const columns = ['group', 'kslabel'].map((name) => names.indexOf(name)).filter((column) => column >= 0);
    if (id < 0 || columns.length === 0)
      throw headerError(table, 'there is no column cluster_id with a column group or KSLabel');
    const read = numberReader(table, [id]);
    await table.forEachRow(id, (row) => {
      const label = columns.map((column) => row.text(column).trim().toLowerCase()).find(Boolean);
      if (label) labels.set(read(row, id), label);
    });
  }
  return labels;
}

/** Reads what Kilosort writes and Phy curates: the clusters with these labels, or else all but noise. */
async function readPhyFolder(source: Source, { labels: wanted = [] }: SpikeOptions): Promise<Spikes> {
  const folder = source.isFolder ? source.path : dirname(source.path);
  const timesFile = fileIn(folder, 'spike_times.npy');
  // Until Phy has opened the folder, some versions of Kilosort leave only the templates.
  const clustersFile = fileIn(folder, 'spike_clusters.npy', 'spike_templates.npy');
  const paramsFile = fileIn(folder, 'params.py');
  for (const file of [timesFile, clustersFile, paramsFile]) source.listener.opening?.(file);
  const sampleRate = sampleRateIn(paramsFile);
  const [samples, clusters] = [timesFile, clustersFile].map(readNpyVector);
  const refuse = (message: string, file = folder): ShohinError => new ShohinError('bad-phy-folder', message, { file });
  if (samples.length !== clusters.length)
    throw refuse(`spike_times.npy has ${samples.length} spikes, but ${basename(clustersFile)} has ${clusters.length}`);

  const labels = await labelsIn(folder, source.listener);
  const labelOf = (cluster: number): string => labels.get(cluster) ?? 'unsorted';
  const isKept = (label: string): boolean => (wanted.length > 0 ? wanted.includes(label) : label !== 'noise');
  const [times, units] = [new Float64Array(samples.length), new Int32Array(samples.length)];
  const numbers = new Map<number, number>();
  const names: string[] = [];
  let count = 0;
  for (let spike = 0; spike < samples.length; spike++) {
    if (spike % SPIKES_A_SLICE === SPIKES_A_SLICE - 1) await source.pause(spike / samples.length);
    const sample = samples.at(spike);
    const cluster = clusters.at(spike);
    if (!Number.isInteger(sample))
      throw refuse(`spike ${spike} is at ${sample}, which is not a whole number of samples`, timesFile);
    let number = numbers.get(cluster);
    if (number === undefined) {
      if (!Number.isInteger(cluster))
        throw refuse(`spike ${spike} has the cluster ${cluster}, which is not a whole number`, clustersFile);
      numbers.set(cluster, (number = isKept(labelOf(cluster)) ? names.push(String(cluster)) - 1 : -1));
    }
    if (number < 0) continue;
    times[count] = sample / sampleRate;
    units[count++] = number;
  }
  if (numbers.size === 0) throw refuse('there are no spikes');
  checkLabels(folder, wanted, [...numbers.keys()].map(labelOf));
  if (count === 0) throw refuse('every cluster is labelled noise');
  const spikes = spikesOf(folder, names, times.subarray(0, count), units.subarray(0, count));
  return { ...spikes, clustersLeftOut: numbers.size - names.length };
}

export const phyReader: Reader = {
  name: 'a Kilosort or Phy folder',
  recognizes: (source) => source.isFolder || OWN_FILES.includes(basename(source.path)),
  spikes: readPhyFolder,
};
