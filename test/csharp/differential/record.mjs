// Writes beside each of ../cases what it prints under .NET. usage: node test/csharp/differential/record.mjs
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { withDotnet } from './compilers.mjs';

const folder = new URL('../cases/', import.meta.url);
const names = readdirSync(folder).flatMap((file) => /^(.*)\.cs$/.exec(file)?.[1] ?? []);
const files = Object.fromEntries(
  names.map((name) => [`${name}.cs`, readFileSync(new URL(`${name}.cs`, folder), 'utf8')]),
);
const printed = withDotnet(files, names.map((name) => `Cases.${name}.Program.Main(); Console.Write('\\f');`).join(''));
names.forEach((name, index) => writeFileSync(new URL(`${name}.txt`, folder), printed.split('\f')[index]));
