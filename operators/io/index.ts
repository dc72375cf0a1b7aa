import type { OperatorPackage } from '../../src/compiler/index.js';
import { CsvReader } from './csv-reader.js';
import { CsvWriter } from './csv-writer.js';
import { GetEnvironmentVariable } from './environment.js';
import { folderOperators, SearchOption } from './folders.js';
import { PathSuffix } from '../kit/path-suffix.js';
import { pathOperators } from './paths.js';
import { ReadLine } from './read-line.js';
import { LoadResources } from './resources.js';
import { StartProcess } from './start-process.js';
import { ReadAllText, TextWriter, WriteAllText } from './text-files.js';
import { WriteLine } from './write-line.js';

const assembly = 'Bonsai.System';

export const packages: readonly OperatorPackage[] = [
  {
    assembly,
    namespace: 'Bonsai.IO',
    operators: [
      ...[CsvReader, CsvWriter, ReadAllText, WriteAllText, TextWriter],
      ...[ReadLine, WriteLine, GetEnvironmentVariable, StartProcess],
      ...folderOperators,
      ...pathOperators,
    ],
    types: [PathSuffix, SearchOption],
  },
  { assembly, namespace: 'Bonsai.Resources', operators: [LoadResources] },
];
