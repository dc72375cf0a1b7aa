import { join } from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot } from '../support/requirements.js';
import { play } from '../support/workflows.js';

async function printedBy(example: string) {
  const { outcome, lines } = await play(join(projectRoot, 'examples', example, `${example}.bonsai`));
  expect(outcome).toBe('completed');
  return lines;
}
const errorsIn = (lines: string[]) => lines.map((line) => Number(/mean error (\S+) cm/.exec(line)![1]));

it('online decoding starts with no idea, and learns the track in a lap', async () => {
  const [first, ...later] = errorsIn(await printedBy('online-decoding'));
  expect(later).toHaveLength(5);
  expect(Math.max(...later)).toBeLessThan(first / 2);
});

it('clusterless decoding follows the animal without sorted units', async () => {
  const errors = errorsIn(await printedBy('clusterless-decoding'));
  expect(errors).toHaveLength(3);
  expect(Math.max(...errors)).toBeLessThan(10);
});

it('replay classification finds the kind of each simulated burst', async () => {
  const kinds = (await printedBy('replay-classification')).map((line) => line.split(' ')[2]);
  expect(kinds).toEqual(['stationary', 'continuous', 'fragmented', 'continuous', 'stationary', 'fragmented']);
});
