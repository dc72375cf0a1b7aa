import { csharpProvider } from '../../operators/csharp/provider.js';
import { harpProvider } from '../../operators/harp/provider.js';
import { standardProvider } from '../../operators/index.js';
import { schemaProvider } from '../../operators/schema/provider.js';
import { packageIncludes } from '../environment/index.js';
import type { ProviderFactory } from '../project/project.js';
import { extensionsBeside, givenExtensions, installedExtensions } from './extensions.js';

/**
 * Where operators, types and embedded workflows come from. The first that has a name keeps it. Each is loaded with
 * every workflow, so it must put off its real imports until it is asked for something of its own.
 */
export const PROVIDERS: readonly ProviderFactory[] = [
  givenExtensions,
  packageIncludes,
  standardProvider,
  installedExtensions,
  extensionsBeside,
  csharpProvider,
  harpProvider,
  schemaProvider,
];
