// Reasons not to trust a result. Each names its cause and the property that mends it.
import type { BinnedRecording } from '../binned-recording.js';
import { listed } from '../formats/choices.js';
import { count } from '../report/format.js';
import { doubtOfClocks } from './clocks.js';
import type { Finding } from './finding.js';
import { doubtsOfPositions } from './positions.js';
import { doubtOfSilence } from './silence.js';

export { doubtsOfResult } from './chance.js';

function doubtsOfUnits({ unitNames, partlyObserved, source }: BinnedRecording): Finding[] {
  const findings: Finding[] = [];
  const present = new Set(source.spikes.unitNames);
  const absent = unitNames.filter((name) => !present.has(name)).length;
  if (absent > 0)
    findings.push({
      message: `${absent} of the model's ${unitNames.length} units have no spikes here, and count as silent`,
    });
  if (partlyObserved.length > 0) {
    const fate = unitNames.includes(partlyObserved[0]) ? 'counted as silent in the rest' : 'left out';
    findings.push({
      message: `by the file's obs_intervals, ${count(partlyObserved.length, 'unit')} (${listed(partlyObserved)}) had only part of the time recorded, and ${partlyObserved.length === 1 ? 'is' : 'are'} ${fate}`,
      hint: 'Units chooses the units, and EncodeIntervals and DecodeIntervals the time',
    });
  }
  return findings;
}

/** What can be told before anything is decoded. */
export function doubtsOfRecording(recording: BinnedRecording, hasSavedModel: boolean): Finding[] {
  const { source, periods, encoded, decoded, overlap } = recording;
  const ofPositions = source.tracking ? doubtsOfPositions(source.tracking, periods) : [];
  const findings = [
    ...ofPositions,
    doubtOfSilence(recording, hasSavedModel ? [decoded] : [encoded, decoded]),
    // Fields over positions that are in doubt say nothing of the clocks.
    ofPositions.length === 0 ? doubtOfClocks(recording) : undefined,
    ...doubtsOfUnits(recording),
  ];
  if (overlap > 0) {
    findings.push({
      message: `${count(overlap, 'bin')} of DecodeIntervals are in EncodeIntervals too, so the model has seen them and the error is too low`,
      hint: 'with -p Folds=5 each is decoded by a model that has not',
    });
  }
  return findings.filter((finding) => finding !== undefined);
}
