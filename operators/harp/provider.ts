import type { Wanted } from '../../src/compiler/provider.js';
import type { ProviderFactory } from '../../src/project/project.js';

/** Names that only Harp's generator gives. */
const GENERATED = /^(Create\w+Payload|Get(Device)?Metadata|DeviceDataWriter|FilterRegister|GroupByRegister)$/;

/** Whether a namespace is a Harp device's, as far as its names show. */
function looksLikeDevice({ namespace, assembly, names }: Wanted): boolean {
  if (/^Harp\.\w+$/.test(namespace)) return true;
  if (assembly === 'Extensions' || /^Bonsai\b/.test(namespace)) return false;
  const parses = names.includes('Parse') && names.some((name) => /^Timestamped./.test(name));
  return parses || names.some((name) => name === 'Device' || GENERATED.test(name));
}

/** The operators and types that Harp's generator would make from a device.yml in the project or its pinned packages. */
export const harpProvider: ProviderFactory = (project) => ({
  async packages(request) {
    if (/^(Bonsai\.Harp|System)\b/.test(request.namespace) || request.namespace === '') return [];
    const isLikely = looksLikeDevice(request);
    const files = project.cache.remember(`device files ${project.folder}`, () =>
      project.files.find(/^device\.ya?ml$/i),
    );
    if (files.length === 0 && !isLikely) return [];
    return (await import('./find-device.js')).devicePackages(project, request, files, isLikely);
  },
});
