// The part of .NET's library that only scripts use. No workflow without a script loads it.
import { byteClasses } from './bytes.js';
import { containerClasses } from './containers.js';
import { extend, type FrameworkClass } from './declare.js';
import { delegateClasses } from './delegates.js';
import { dictionaryClasses } from './dictionaries.js';
import { enumerationClasses } from './enumeration.js';
import { exceptionClasses } from './exceptions.js';
import { globalizationClasses } from './globalization.js';
import { Void } from './kinds.js';
import { Enumerable } from './linq.js';
import { listClasses } from './lists.js';
import { objectClasses } from './objects.js';
import { systemClasses } from './system.js';
import { textClasses } from './text.js';

export * from './callable.js';
export * from './declare.js';
export * from './kinds.js';
export { Memo } from './memo.js';
export { Framework, type ForeignTypes } from './framework.js';

export const BASE_CLASSES: readonly FrameworkClass[] = [
  ...[...objectClasses, ...exceptionClasses, ...delegateClasses, ...enumerationClasses, ...systemClasses],
  ...[...listClasses, ...dictionaryClasses, ...containerClasses, Enumerable],
  ...[...textClasses, ...globalizationClasses, ...byteClasses],
  extend(Void),
];
