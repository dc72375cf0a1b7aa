// Compares generated methods with what the .NET SDK's compiler makes of them. It is no part of `npm test`.
// usage: node test/csharp/differential/main.mjs [--methods 3000] [--seed 1]
import { parseArgs } from 'node:util';
import { withDotnet, withShohin } from './compilers.mjs';
import { Generator, TYPES } from './generate.mjs';

const METHODS_IN_A_FILE = 100;
const CALLS = 3;

const { values } = parseArgs({
  options: { methods: { type: 'string', default: '3000' }, seed: { type: 'string', default: '1' } },
});
const generator = new Generator(Number(values.seed));
const methods = Array.from({ length: Number(values.methods) }, (_, index) => ({
  code: generator.method(`M${index}`),
  calls: Array.from({ length: CALLS }, () => generator.call(`M${index}`)),
}));

// Which overload is chosen shows each expression's type.
const show = [...TYPES, 'string'].map(
  (type) => `static void Show(${type} value) { Console.Write(" ${type}:" + ${type === 'char' ? '(int)' : ''}value); }`,
);
const files = {};
for (let start = 0; start < methods.length; start += METHODS_IN_A_FILE) {
  const part = methods.slice(start, start + METHODS_IN_A_FILE);
  const calls = part.flatMap(({ calls }) => calls.map((call) => `${call} Console.WriteLine();`));
  const members = [...show, ...part.map(({ code }) => code), `public static void Run() {\n${calls.join('\n')}\n}`];
  files[`Part${start}.cs`] = `using System;\nstatic class Part${start} {\n${members.join('\n')}\n}`;
}
const statements = Object.keys(files)
  .map((file) => `${file.slice(0, -3)}.Run();`)
  .join('');
const [theirs, ours] = [withDotnet, withShohin].map((run) => run(files, statements).split(/\r?\n/).slice(0, -1));

const differing = [...theirs.keys()].filter((line) => theirs[line] !== ours[line]);
const size = (line) => methods[Math.floor(line / CALLS)].code.length;
for (const line of differing.toSorted((a, b) => size(a) - size(b)).slice(0, 5)) {
  const { code, calls } = methods[Math.floor(line / CALLS)];
  console.log(`${code}\n${calls[line % CALLS]}\n.NET:  ${theirs[line]}\nshohin:${ours[line]}\n`);
}
console.log(`${methods.length} methods, ${theirs.length} calls, ${differing.length} differ`);
process.exitCode = differing.length === 0 && theirs.length === methods.length * CALLS ? 0 : 1;
