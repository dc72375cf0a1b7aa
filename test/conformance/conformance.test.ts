import { describeCases } from './cases.js';

for (const folder of ['operators', 'graph', 'expressions', 'io', 'random', 'schema', 'edges', 'harp', 'csharp'])
  describeCases(folder);
