import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ShohinError } from '../../support/errors.js';
import { MEGABYTE, readTextFile } from '../../support/text-file.js';
import type { Spikes } from '../recording.js';
import { headerError, isUnitColumn, wordsOf } from './columns.js';
import { readNpyVector } from './npy.js';
import { numberReader } from './numbers.js';
import { SpikeList } from './spike-list.js';
import { openTable, quote } from './table.js';

/** A later file overrules an earlier one: the sorter's labels, then those given in Phy. */
const LABEL_FILES = ['cluster_KSLabel.tsv', 'cluster_groups.csv', 'cluster_group.tsv'];

function fileIn(folder: string, ...names: string[]): string {
  const file = names.map((name) => join(folder, name)).find(existsSync);
  if (file !== undefined) return file;
  const hint = 'a Kilosort or Phy folder holds spike_times.npy, spike_clusters.npy and params.py';
  throw new ShohinError('bad-phy-folder', `the folder has no ${names[0]}`, { file: folder, hint });
}

/** params.py is a program. It is searched for a number, and never run. */
function sampleRateIn(file: string): number {
  const lines = readTextFile(file, MEGABYTE).split(/\r\n?|\n/);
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

function noiseClustersIn(folder: string): Set<number> {
  const noise = new Set<number>();
  for (const file of LABEL_FILES.map((name) => join(folder, name)).filter(existsSync)) {
    const isKeyColumn = (name: string): boolean => isUnitColumn(name) || wordsOf(name) === 'id';
    const table = openTable(file, { isKeyColumn, expected: 'a cluster and a label', example: 'cluster_id,group' });
    const id = table.header.findIndex(isKeyColumn);
    const names = table.header.map((name) => name.toLowerCase());
    const label = names.includes('group') ? names.indexOf('group') : names.indexOf('kslabel');
    if (label < 0) throw headerError(table, 'there is no column group or KSLabel');
    const read = numberReader(table, [id]);
    table.forEachRow(id, (cells, line) => {
      const group = cells[label]?.trim().toLowerCase();
      if (group === 'noise') noise.add(read(cells, id, line));
      else if (group) noise.delete(read(cells, id, line));
    });
  }
  return noise;
}

/** Reads what Kilosort writes and Phy curates, leaving out the clusters that are labelled noise. */
export function readPhyFolder(folder: string): Spikes {
  const timesFile = fileIn(folder, 'spike_times.npy');
  // Until Phy has opened the folder, some versions of Kilosort leave only the templates.
  const clustersFile = fileIn(folder, 'spike_clusters.npy', 'spike_templates.npy');
  const sampleRate = sampleRateIn(fileIn(folder, 'params.py'));
  const [samples, clusters] = [timesFile, clustersFile].map(readNpyVector);
  if (samples.length !== clusters.length) {
    const message = `spike_times.npy has ${samples.length} spikes, but ${basename(clustersFile)} has ${clusters.length}`;
    throw new ShohinError('bad-phy-folder', message, { file: folder });
  }

  const noise = noiseClustersIn(folder);
  const leftOut = new Set<number>();
  const numbers = new Map<number, number>();
  const spikes = new SpikeList();
  for (let spike = 0; spike < samples.length; spike++) {
    const sample = samples.at(spike);
    const cluster = clusters.at(spike);
    if (!Number.isInteger(sample)) {
      const message = `spike ${spike} is at ${sample}, which is not a whole number of samples`;
      throw new ShohinError('bad-phy-folder', message, { file: timesFile });
    }
    if (noise.has(cluster)) {
      leftOut.add(cluster);
      continue;
    }
    if (!numbers.has(cluster)) numbers.set(cluster, spikes.unitNumber(String(cluster)));
    spikes.add(sample / sampleRate, numbers.get(cluster)!);
  }
  if (numbers.size > 0) return spikes.finish(folder, leftOut.size);
  const message = leftOut.size > 0 ? 'every cluster is labelled noise' : 'there are no spikes';
  throw new ShohinError('bad-phy-folder', message, { file: folder });
}
