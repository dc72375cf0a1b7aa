import type { OperatorPackage } from '../../src/compiler/index.js';
import { estimates } from './estimates.js';
import { fitting } from './fitting.js';
import { playing } from './playing.js';
import { preparing } from './preparing.js';
import { ReadRecording } from './read-recording.js';
import { reporting } from './reporting.js';
import { BinnedRecording, DecodedBatch, Decoding, NAMESPACE, Recording, Settings } from './types.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Shohin',
    namespace: NAMESPACE,
    operators: [ReadRecording, ...preparing, ...playing, ...fitting, ...estimates, ...reporting],
    types: [Recording, BinnedRecording, Settings, DecodedBatch, Decoding],
  },
];
