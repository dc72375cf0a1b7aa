import { PassThrough, Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { LineSplitter } from '../../src/transport/line-splitter.js';
import { finish, start } from './start.js';
import { range, source } from './workflow-text.js';

const numbers = (count: number) => Array.from({ length: count }, (_, index) => `${index}`);
const reader = (properties = {}) => source('io:CsvReader', { FileName: 'in.csv', ...properties });

describe('CsvReader', () => {
  it('finds the same lines wherever the chunks end', () => {
    const pieces = fc.array(fc.string({ unit: fc.constantFrom('a', '\r', '\n') }));
    const holds = fc.property(pieces, (chunks) => {
      const splitter = new LineSplitter();
      const expected = chunks.join('').split(/\r\n|\r|\n/);
      if (expected.at(-1) === '') expected.pop();
      expect([...chunks.flatMap((chunk) => splitter.push(chunk)), ...splitter.end()]).toEqual(expected);
    });
    fc.assert(holds, { seed: 1 });
  });

  it.each(['utf8', 'utf16le'] as const)('reads every line of a long %s file, in order', async (encoding) => {
    const rows = numbers(20_000).map((number) => `é€😀${number}`);
    const files = { 'in.csv': Buffer.from(`\uFEFF${rows.join('\r\n')}`, encoding) };
    const { lines, warnings } = await finish([reader().print()], { files });
    expect([lines, warnings]).toEqual([rows, []]);
  });

  it('lets the event loop turn, and stops reading when the run stops', async () => {
    const { run, lines } = await start([reader().print()], { files: { 'in.csv': numbers(300_000).join('\n') } });
    await new Promise(setImmediate);
    await run.stop();
    expect(lines.length).toBeLessThan(300_000);
    expect(lines).toEqual(numbers(lines.length));
  });

  it('takes no virtual time', async () => {
    const end = reader().to('rx:Count').to('rx:Timestamp').select('Timestamp.TimeOfDay').print();
    const { lines } = await finish([end], { files: { 'in.csv': numbers(9000).join('\n') }, virtualTime: true });
    expect(lines).toEqual(['00:00:00']);
  });

  it('names the line that does not parse', async () => {
    const files = { 'in.csv': 'n\n1\nx\n' };
    await expect(finish([reader({ ScanPattern: '%i', SkipRows: 1 })], { files })).rejects.toThrow(/in\.csv:3: "x"/);
  });

  it('warns once of dropped cells', async () => {
    const { warnings } = await finish([reader({ ListSeparator: ',' })], { files: { 'in.csv': '1,2\n\n1,,3\n,2\n' } });
    expect(warnings).toEqual([expect.stringMatching(/in\.csv:3: an empty cell is dropped/)]);
  });

  it('warns of a code page', async () => {
    const { warnings } = await finish([reader()], { files: { 'in.csv': Buffer.from('café\n', 'latin1') } });
    expect(warnings).toEqual([expect.stringMatching(/not valid UTF-8/)]);
  });
});

describe('ReadLine', () => {
  it('gives every line, and completes', async () => {
    const stdin = Readable.from([Buffer.from([0x61, 0x0d]), Buffer.from([0x0a, 0xc3]), Buffer.from([0xa9])]);
    const { lines, outcome } = await finish([source('io:ReadLine').print()], { stdin });
    expect([lines, outcome]).toEqual([['a', 'é'], 'completed']);
  });

  it('loses no line between subscriptions', async () => {
    const end = source('io:ReadLine').take(1).to('rx:RepeatCount', { Count: 3 }).print();
    expect((await finish([end], { stdin: Readable.from(['a\nb\nc\nd\n']) })).lines).toEqual(['a', 'b', 'c']);
  });

  it('keeps the order of a long input', async () => {
    const stdin = Readable.from(numbers(50).map((chunk) => `${numbers(1000).join('\n')}\n`.replace('0', chunk)));
    const { lines } = await finish([source('io:ReadLine').print()], { stdin });
    expect(lines).toEqual(numbers(50).flatMap((chunk) => [chunk, ...numbers(1000).slice(1)]));
  });

  it('lets go of the input when the run stops', async () => {
    const stdin = new PassThrough();
    const { run, lines } = await start([source('io:ReadLine').print()], { stdin });
    stdin.write('a\n');
    await vi.waitFor(() => expect(lines).toEqual(['a']));
    await run.stop();
    expect([stdin.listenerCount('data'), stdin.isPaused()]).toEqual([0, true]);
  });

  it('completes when the run has no input', async () => {
    expect((await finish([source('io:ReadLine').to('rx:Concat', {}, range(1).select('"end"')).print()])).lines).toEqual(
      ['end'],
    );
  });
});
