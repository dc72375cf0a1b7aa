import type { BinnedRecording } from '../binned-recording.js';
import type { Part } from '../part.js';
import { seconds, span } from '../report/format.js';
import { spikesIn } from '../spike-counts.js';
import type { Finding } from './finding.js';

const LEAST_SECONDS = 3;
/** A silence is no chance if it would have held this many spikes, and is this many times the tenth longest. */
const UNUSUAL = { spikes: 40, times: 5 };
const RANK = 10;

interface Silence {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** Finds the longest time, among the bins in use, in which every unit is silent for far longer than is usual. */
export function doubtOfSilence(
  { counts, starts, ends, source }: BinnedRecording,
  parts: readonly Part[],
): Finding | undefined {
  if (!source.tracking) return undefined;
  const isUsed = new Uint8Array(starts.length);
  for (const { stretches } of parts) for (const [from, to] of stretches) isUsed.fill(1, from, to);
  const longest: Silence[] = [];
  let [spikes, total, length, from, last] = [0, 0, 0, 0, 0];
  const close = (): void => {
    if (length > (longest[RANK - 1]?.length ?? 0)) {
      longest.push({ from, to: last + 1, length });
      longest.sort((a, b) => b.length - a.length).splice(RANK);
    }
    length = 0;
  };
  for (let bin = 0; bin < starts.length; bin++) {
    if (isUsed[bin] === 0) continue;
    const own = spikesIn(counts, bin, bin + 1);
    spikes += own;
    total += ends[bin] - starts[bin];
    if (own > 0) {
      if (length > 0) close();
      continue;
    }
    if (length === 0) from = bin;
    length += ends[bin] - starts[bin];
    last = bin;
  }
  close();

  const least = Math.max(LEAST_SECONDS, UNUSUAL.times * (longest[RANK - 1]?.length ?? 0));
  const unusual = longest.filter(
    (silence) => silence.length >= least && (silence.length * spikes) / (total - silence.length) >= UNUSUAL.spikes,
  );
  if (unusual.length === 0) return undefined;
  const [worst] = unusual;
  const when = `${span(starts[worst.from], ends[worst.to - 1], 1)}`;
  const cause =
    spikesIn(counts, worst.to, starts.length) === 0
      ? 'the spikes stop while tracking goes on: '
      : spikesIn(counts, 0, worst.from) === 0
        ? 'the spikes start later than the tracking: '
        : '';
  const more =
    unusual.length > 1 ? `, nor in ${unusual.length - 1} more such ${unusual.length > 2 ? 'gaps' : 'gap'}` : '';
  return {
    message: `${cause}there is no spike for ${seconds(worst.length, 1)} s, from ${when}${more}, and that is taken as the units' silence`,
    hint: 'if nothing was recorded then, leave that time out with EncodeIntervals and DecodeIntervals',
  };
}
