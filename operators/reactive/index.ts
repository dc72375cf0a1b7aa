import type { OperatorPackage } from '../../src/compiler/index.js';
import * as aggregates from './aggregates.js';
import * as combining from './combining.js';
import * as conditions from './conditions.js';
import * as distinct from './distinct.js';
import * as grouping from './grouping.js';
import * as nested from './nested.js';
import * as notifications from './notifications.js';
import * as ordering from './ordering.js';
import * as repeating from './repeating.js';
import { elementAccumulationOf, Scan } from './scan.js';
import { schedulers, schedulerTypes } from './schedulers.js';
import * as singleElements from './single-elements.js';
import * as slicing from './slicing.js';
import * as sources from './sources.js';
import { subjects } from './subjects.js';
import { timing } from './timing.js';
import * as triggers from './triggers.js';
import { Window } from './window.js';
import * as windowing from './windowing.js';

const files = [
  aggregates,
  combining,
  conditions,
  distinct,
  grouping,
  nested,
  notifications,
  ordering,
  repeating,
  singleElements,
  slicing,
  sources,
  triggers,
  windowing,
];

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Core',
    namespace: 'Bonsai.Reactive',
    formerNamespaces: ['Bonsai.Expressions'],
    operators: [...files.flatMap((file) => Object.values(file)), ...subjects, ...timing, ...schedulers, Scan, Window],
    types: schedulerTypes,
    genericTypes: { 'Bonsai.Reactive.ElementAccumulation': elementAccumulationOf },
  },
];
