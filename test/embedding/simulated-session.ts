import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const at = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const node = (...args: string[]): string => execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });

const BINS = 300;
const FIRST_SAMPLE = 7200;

/** For tests: a model saved in `folder`, ten seconds of counts that it has not seen, and how far off a decoding is. */
export function simulatedSession(folder: string) {
  const model = join(folder, 'model');
  node(at('../../dist/run-workflow.js'), 'decode.bonsai', '-p', `SaveModel=${model}`);
  const lines = node(at('../../examples/decode-service/bins.mjs'), model, String(BINS)).trim().split('\n');
  const samples = readFileSync(at('../../workflows/simulated/position.csv'), 'utf8')
    .split('\n')
    .slice(2 + FIRST_SAMPLE);
  const medianError = (positions: number[][]): number => {
    const errors = positions.map(([x, y], bin) => {
      const [, trueX, trueY] = samples[bin].split(',').map(Number);
      return Math.hypot(x - trueX, y - trueY);
    });
    return errors.sort((a, b) => a - b)[BINS / 2];
  };
  return { model, lines, medianError };
}
