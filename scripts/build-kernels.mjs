// Compiles kernels/ to WebAssembly, once for each scalar type, into a module that the simd back end imports.
// The compiler takes seconds, so a result is kept under the hash of all that went into it.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = join(ROOT, 'kernels');
const OUTPUT = join(ROOT, 'src/decoder/backends/simd/binaries.js');
/** The two modules share one memory, so each has its own place in it for constants. The heap starts after both. */
const STATIC_BYTES = 8192;

const read = (path) => readFileSync(path, 'utf8');

function writeWhole(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
}

async function compile(sources, isDouble) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = '-O3 --converge --noAssert --runtime stub --enable simd --importMemory --zeroFilledMemory --use abort=';
  const memoryBase = String(isDouble ? STATIC_BYTES : 64);
  let binary;
  const { error, stderr } = await asc.main(['index.ts', '-o', 'out', '--memoryBase', memoryBase, ...flags.split(' ')], {
    readFile(path) {
      // TypeScript's tools cannot parse a decorator on a function, so the sources have it in a comment.
      const source = sources.get(basename(path))?.replaceAll('@inline */', '*/ @inline') ?? null;
      return isDouble && basename(path) === 'scalar.ts' ? source.replaceAll('32;', '64;') : source;
    },
    writeFile: (_, content) => (binary = content),
    listFiles: () => [],
  });
  if (error) throw new Error(`the kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

export default async function buildKernels() {
  const names = readdirSync(SOURCES).filter((name) => name.endsWith('.ts'));
  const sources = new Map(names.sort().map((name) => [name, read(join(SOURCES, name))]));
  const compiler = read(join(ROOT, 'node_modules/assemblyscript/package.json'));
  const inputs = JSON.stringify([...sources, compiler, read(fileURLToPath(import.meta.url))]);
  const kept = join(ROOT, 'node_modules/.cache/shohin', `${createHash('sha256').update(inputs).digest('hex')}.js`);
  if (!existsSync(kept)) {
    const binaries = { Float32: await compile(sources, false), Float64: await compile(sources, true) };
    const lines = [
      '// Written by scripts/build-kernels.mjs.',
      `export const BINARIES = ${JSON.stringify(binaries)};`,
      `export const HEAP_START = ${2 * STATIC_BYTES};`,
    ];
    writeWhole(kept, `${lines.join('\n')}\n`);
  }
  if (!existsSync(OUTPUT) || read(OUTPUT) !== read(kept)) writeWhole(OUTPUT, read(kept));
}
