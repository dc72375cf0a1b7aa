import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { runCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';

/** Runs the doctor with this code loaded before it, in each of its processes. */
function doctorAfter(code, ...checks) {
  const preload = pathToFileURL(join(scratch({ 'preload.mjs': code }), 'preload.mjs'));
  return runCommand('shohin', ['doctor', ...checks], { env: { NODE_OPTIONS: `--import ${preload}` } });
}

describe('shohin doctor', () => {
  it('checks and times a back end, and lists the rest', async () => {
    const { code, stdout, stderr } = await runCommand('shohin', ['doctor', 'node', 'simd', 'hdf5', '--json']);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(JSON.parse(stdout)).toEqual({
      node: { status: 'ok', detail: expect.stringContaining(process.versions.node) },
      simd: { status: 'ok', detail: expect.stringMatching(/µs a row .* within \de-\d+ of the reference/) },
      hdf5: { status: 'ok', detail: expect.stringContaining('NWB') },
    });
  });

  it('fails a back end whose posteriors are wrong', async () => {
    const spoilt = `
      const { Instance } = WebAssembly;
      WebAssembly.Instance = function (...given) {
        const { exports } = new Instance(...given);
        this.exports = { ...exports, weighTiles: (...numbers) => 1.001 * exports.weighTiles(...numbers) };
      };`;
    const { code, stdout } = await doctorAfter(spoilt, 'simd');
    expect(stdout).toMatch(/^simd +failed +its posteriors are wrong/);
    expect(code).toBe(1);
  });

  it('takes what is absent for no fault', async () => {
    const { code, stdout } = await doctorAfter('delete globalThis.WebAssembly;', 'simd');
    expect(stdout).toMatch(/^simd +absent +WebAssembly is not defined/);
    expect(code).toBe(0);
  });

  it('goes on after a check that ends its process', async () => {
    const crash = `if (process.argv[3] === 'webgpu' && process.argv[4] === '--json') process.exit(9);`;
    const { code, stdout } = await doctorAfter(crash, 'webgpu', 'node');
    expect(stdout).toMatch(/^webgpu +failed +the check ended with 9\n.*\nnode +ok/);
    expect(code).toBe(1);
  });

  it('refuses a check that there is not', async () => {
    const { code, stderr } = await runCommand('shohin', ['doctor', 'cude']);
    expect(stderr).toMatch(/there is no check cude\n.*cuda/);
    expect(code).toBe(2);
  });
});
