import type { ScriptFile } from '../../../src/csharp/symbols/program.js';
import {
  BASE_CLASSES,
  extend,
  staticClass,
  type ForeignTypes,
  type FrameworkClass,
} from '../../../src/dotnet/framework/index.js';
import { aggregates } from './aggregates.js';
import { bonsaiClasses } from './bonsai.js';
import { joiners, schedulerClasses, timers } from './combinators.js';
import { disposableClasses } from './disposables.js';
import { observerClasses } from './observers.js';
import { creators, elementwise } from './sequences.js';

const reactiveClasses = [
  ...[...observerClasses, ...disposableClasses, ...schedulerClasses],
  staticClass('System.Reactive.Linq.Observable', () => ({
    ...creators(),
    ...elementwise(),
    ...joiners(),
    ...timers(),
    ...aggregates(),
  })),
];

/** All that scripts can use, but for the types of packages. The larger parts are loaded only if a script names them. */
export async function classesFor(files: readonly ScriptFile[], foreign: ForeignTypes): Promise<FrameworkClass[]> {
  const mention = (...words: string[]): boolean =>
    files.some(({ syntax }) => words.some((word) => syntax.words.has(word)));
  const message = foreign('Bonsai.Harp.HarpMessage', []);
  return [
    ...[...BASE_CLASSES, ...bonsaiClasses, ...reactiveClasses],
    ...(message ? (await import('./harp.js')).harpClasses(message) : []),
    ...(mention('OpenTK') ? (await import('../../../src/dotnet/vectors/opentk.js')).OPENTK_TYPES : []).map((type) =>
      extend(type),
    ),
    ...(mention('OpenCV') ? (await import('../../../src/dotnet/vectors/opencv.js')).OPENCV_STRUCTS : []).map((type) =>
      extend(type),
    ),
    ...(mention('Numerics') ? (await import('../../../src/dotnet/framework/numerics.js')).numericsClasses : []),
    ...(mention('RegularExpressions') ? (await import('./regex.js')).regexClasses : []),
    ...(mention('IO') ? (await import('./files.js')).fileClasses : []),
    ...(mention('Newtonsoft') ? (await import('./json.js')).jsonClasses : []),
    ...(mention('YamlDotNet') && mention('IO') ? (await import('./yaml.js')).yamlClasses : []),
  ];
}
