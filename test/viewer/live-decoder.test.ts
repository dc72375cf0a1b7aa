import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RunOptions } from 'shohin';
import { describe, expect, it } from 'vitest';
import { RowHistory } from '../../src/viewer/live/decoder/history.js';
import type { DecodedRow, DecoderData, Frame, Scrubbed } from '../../src/viewer/protocol.js';
import { projectRoot } from '../support/requirements.js';
import { ask, viewed } from './support.js';

const DECODE = join(projectRoot, 'workflows', 'decode.bonsai');
const ONLINE = join(projectRoot, 'examples', 'online-decoding', 'online-decoding.bonsai');

async function decoding(file: string, options: RunOptions) {
  const { run, url, frame, post } = await viewed(file, {}, options);
  const node = /"decoderNode":"([^"]+)"/.exec(await (await ask(url)).text())![1];
  const data = async (cursor = 0) => (await frame({ [node]: cursor })).plots[node] as DecoderData & { cursor: number };
  const scrub = async (row: number, span?: number[]) =>
    (await (await post('scrub', { node, row, span })).json()) as Scrubbed;
  return { run, frame, data, scrub };
}

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1];
const printedMedian = async (frame: () => Promise<Frame>) =>
  Number(/Median error +([\d.]+)/.exec((await frame()).printed!.text)![1]);
const errorOf = ({ decoded, truth }: DecodedRow) => Math.hypot(...decoded.map((value, axis) => value! - truth![axis]!));

describe("a viewed decoder's plot", () => {
  it('has the estimates that the summary scores, their 95% regions, and every moment of the run', async () => {
    const { run, frame, data, scrub } = await decoding(DECODE, {
      properties: { Speed: 0, Split: 0.9, Steps: '20,20' },
    });
    await run.start().done;
    const { axes, rowCount, placeFields } = await data();
    const rows = [...(await scrub(0, [0, 1000])).rows!, ...(await scrub(0, [1000, rowCount])).rows!];
    expect(rows.map(({ row }) => row)).toEqual([...Array(rowCount).keys()]);
    expect(placeFields!.fields).toHaveLength(placeFields!.unitCount);
    expect(median(rows.map(errorOf).filter(Number.isFinite))).toBeCloseTo(await printedMedian(frame), 1);

    const [{ from, to }] = axes;
    const held = rows.filter(({ truth, regions: [runs] }) => {
      const cell = Math.floor(((truth![0]! - from) / (to - from)) * 20);
      return runs.filter((edge) => edge <= cell).length % 2 === 1;
    });
    const widths = rows.map(({ regions: [runs] }) => runs.at(-1)! - runs[0]);
    expect([held.length / rowCount > 0.9, median(widths) < 10]).toEqual([true, true]);
    const { trail, map } = await scrub(100);
    const peak = Buffer.from(map!.raster.levels, 'base64').indexOf(255);
    expect([trail.at(-1), map!.region.filter((edge) => edge <= peak).length % 2]).toEqual([rows[100], 1]);
  });

  it('goes on through the folds of a recording', async () => {
    const properties = { Speed: 0, Folds: 2, Axes: 'x', BinWidth: 0.5 };
    const { run, frame, data, scrub } = await decoding(DECODE, { properties });
    await run.start().done;
    const { rows } = await scrub(0, [0, (await data()).rowCount]);
    expect(rows!.at(-1)!.time! - rows![0].time!).toBeGreaterThan(470);
    expect(median(rows!.map(errorOf).filter(Number.isFinite))).toBeCloseTo(await printedMedian(frame), 1);
  });

  it('ends on the fields that were learnt last, with the positions that were paired with the spikes', async () => {
    const { run, data } = await decoding(ONLINE, { virtualTime: true, endWhenIdle: true });
    await run.start().done;
    const { rows, placeFields } = await data();
    const bytes = readFileSync(join(ONLINE, '..', 'simulated-position.bin'));
    expect(rows.map(({ truth }) => truth![0])).toEqual(rows.map(({ row }) => bytes.readFloatLE(4 * row)));

    // After 3 s the animal has not been to the far end of the track.
    const peaks = placeFields!.fields.map(
      ({ raster }) => Buffer.from(raster.levels, 'base64').indexOf(255) / raster.columns,
    );
    expect([Math.min(...peaks) < 0.1, Math.max(...peaks) > 0.9]).toEqual([true, true]);
  });

  it('sends the last fields to a page that has had earlier ones', async () => {
    const { run, data } = await decoding(ONLINE, {});
    run.start();
    await expect.poll(async () => (await data())?.placeFields, { timeout: 30_000 }).toBeDefined();
    const early = await data();
    await expect.poll(async () => (await data()).rowCount, { timeout: 30_000 }).toBeGreaterThan(early.rowCount);
    await run.stop();
    const { fields } = (await data(early.cursor)).placeFields!;
    expect(fields).not.toEqual(early.placeFields!.fields);
  });

  it('thins a run that outgrows its memory evenly, but for the newest rows', () => {
    const history = new RowHistory(2e6);
    const row = { shown: { decoded: [0], marginals: [''], regions: [[]] }, map: undefined };
    for (let stamp = 1; stamp <= 500; stamp++) history.add(Array(10).fill(row), stamp);
    const numbers = (rows: { row: number }[]) => rows.map((each) => each.row);
    expect(numbers(history.between(0, 5000, 1000))).toEqual(Array.from({ length: 625 }, (_, at) => 8 * at));
    expect(numbers(history.trailTo(21, 2))).toEqual([16]);
    expect(numbers(history.trailTo(4999, 2))).toEqual([4998, 4999]);
  });
});
