import type { JobState } from '../../batch/state.js';
import { count, printable } from '../../recording/report/format.js';
import { shownPath } from '../../support/paths.js';

const ORDER: readonly JobState['status'][] = ['done', 'running', 'waiting', 'failed', 'outdated', 'not run'];

export function tally(states: readonly JobState[]): string {
  const parts = ORDER.flatMap((status) => {
    const { length } = states.filter((state) => state.status === status);
    return length > 0 || status === 'done' ? `${length} ${status}` : [];
  });
  return `${count(states.length, 'job')}: ${parts.join(', ')}.`;
}

export function describeJob({ job, status, reason, log }: JobState): string {
  const values = Object.entries(job.given).map(([name, text]) => `${name}=${text}`);
  const details = [...(reason?.split('\n') ?? []), ...(log === undefined ? [] : [`log: ${shownPath(log)}`])];
  return [`${status}: ${values.join(' ') || job.name}`, ...details].map(printable).join('\n  ');
}
