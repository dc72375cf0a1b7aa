import { BATCH_CODES } from './batch.js';
import { CSHARP_CODES } from './csharp.js';
import { DECODER_CODES } from './decoder.js';
import { ENVIRONMENT_CODES } from './environment.js';
import { GENERAL_CODES } from './general.js';
import { HARP_CODES } from './harp.js';
import { RECORDING_CODES } from './recording.js';
import { RUN_CODES } from './run.js';
import { SCHEMA_CODES } from './schema.js';
import { TESTING_CODES } from './testing.js';
import { VIEWER_CODES } from './viewer.js';
import { WORKFLOW_CODES } from './workflow.js';

/** Every code that an error or a warning can have, with its meaning, by topic. Programs match on them: none may go. */
export const CODES_BY_TOPIC = {
  Anywhere: GENERAL_CODES,
  'Reading and building a workflow': WORKFLOW_CODES,
  Running: RUN_CODES,
  Testing: TESTING_CODES,
  'Pictures and the live view': VIEWER_CODES,
  'The decoder': DECODER_CODES,
  Recordings: RECORDING_CODES,
  Batches: BATCH_CODES,
  Harp: HARP_CODES,
  'C# scripts': CSHARP_CODES,
  Schemas: SCHEMA_CODES,
  'Environments and packages': ENVIRONMENT_CODES,
};

type Topics = typeof CODES_BY_TOPIC;

type ListedCode = { [Topic in keyof Topics]: keyof Topics[Topic] }[keyof Topics];

/** A user's operator may throw any code. Ours can pass such a one on, but cannot make one up. */
type UsersCode = string & { readonly fromUser: true };

export type ErrorCode = ListedCode | UsersCode;
