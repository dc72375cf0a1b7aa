import { existsSync } from 'node:fs';
import Papa from 'papaparse';
import { causeOf, ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { shownPath } from '../support/paths.js';
import { MEGABYTE, readTextFile } from '../support/text-file.js';
import { writeWholeFile } from '../support/whole-file.js';
import type { BatchFolder } from './folder.js';
import type { Batch } from './records.js';
import type { JobState } from './state.js';
import { sweepPlot } from './sweep-plot.js';

/** What a spreadsheet would work out. A plain negative number is not. */
const FORMULA = /^(?!-\d*\.?\d+(e[-+]?\d+)?$)(\s*[=+\-@]|[\t\r])/i;
const OWN_COLUMNS = ['status', 'job', 'error'];

/** Writes results.csv, and then the picture if one was asked for. */
export function gather(
  folder: BatchFolder,
  batch: Batch,
  states: readonly JobState[],
  log: (message: string) => void,
): void {
  const rows = states.map((state) => ({
    ...state,
    numbers: state.status === 'done' ? numbersIn(folder.of(state.job).summary, log) : new Map<string, number>(),
  }));
  const results = [...new Set(rows.flatMap(({ numbers }) => [...numbers.keys()]))];
  const taken = [...batch.columns, ...OWN_COLUMNS];
  const header = [
    ...batch.columns.map((name) => (OWN_COLUMNS.includes(name) ? `property.${name}` : name)),
    'status',
    ...results.map((name) => (taken.includes(name) ? `summary.${name}` : name)),
    'job',
    'error',
  ];
  const data = rows.map(({ job, status, reason, numbers }) => [
    ...batch.columns.map((name) => job.given[name]),
    status === 'done' ? 'done' : 'failed',
    ...results.map((name) => numbers.get(name)),
    `jobs/${job.name}`,
    reason?.split('\n')[0],
  ]);
  writeWholeFile(folder.results, `${Papa.unparse([header, ...data], { newline: '\n', escapeFormulae: FORMULA })}\n`);

  if (batch.plot === undefined || !rows.some(({ status }) => status === 'done')) return;
  const { result, against } = batch.plot;
  if (!results.includes(result)) {
    const hint = hintForName(result, results) ?? 'results are the numbers in the summary.json that a job writes';
    throw new ShohinError('bad-option', `cannot plot ${result}: no job has that result`, { hint });
  }
  const points = rows.map(({ job, numbers }) => ({ values: job.given, result: numbers.get(result) }));
  writeWholeFile(folder.picture, sweepPlot(result, against, points));
}

function numbersIn(path: string, log: (message: string) => void): Map<string, number> {
  try {
    const summary: unknown = existsSync(path) ? JSON.parse(readTextFile(path, 64 * MEGABYTE)) : {};
    if (typeof summary !== 'object' || summary === null || Array.isArray(summary)) throw new Error('it is no object');
    return new Map(Object.entries(summary).filter(([, value]) => Number.isFinite(value)));
  } catch (cause) {
    log(`warning: ${shownPath(path)} gives no results: ${causeOf(cause)}`);
    return new Map();
  }
}
