import { property } from '../../src/compiler/index.js';
import { Types } from '../../src/dotnet/index.js';

/** What the editor lets a user write on a node that holds a workflow or a script. */
export const NAMED = {
  Name: property(Types.String, null, 'The name shown for the node.'),
  Description: property(Types.String, null, 'What it is for.'),
};
