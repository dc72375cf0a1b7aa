import type { ProviderFactory } from '../../src/project/project.js';
import { ASSEMBLY, mayProvide, sourcesOf } from './sources.js';

/** The operators and types of the C# files in `Extensions/`, and what they add to the classes of schemas. */
export const csharpProvider: ProviderFactory = (project) => ({
  async packages(request) {
    if (request.assembly !== ASSEMBLY) return [];
    const sources = sourcesOf(project);
    if (!sources.scripts.some((script) => mayProvide(script, request))) return [];
    return (await import('./packages.js')).scriptPackages(project, sources, request);
  },
});
