import type { OperatorPackage, Provider } from '../src/compiler/index.js';

interface Folder {
  /** The CLR namespaces that it has operators in. */
  readonly namespaces: RegExp;
  /** If given, it is loaded only for a name that matches. */
  readonly names?: RegExp;
  readonly load: () => Promise<{ readonly packages: readonly OperatorPackage[] }>;
}

const CORE = /^Bonsai\.(Expressions|Reactive)$/;

/** A folder is loaded only for a workflow that uses it. */
const FOLDERS: readonly Folder[] = [
  { namespaces: CORE, load: () => import('./expressions/index.js') },
  { namespaces: CORE, load: () => import('./reactive/index.js') },
  { namespaces: /^Bonsai\.Scripting(\.Expressions)?$/, load: () => import('./scripting/index.js') },
  { namespaces: /^Bonsai\.(IO|Resources)$/, load: () => import('./io/index.js') },
  {
    namespaces: /^(Bonsai\.IO|(Bonsai|System)\.IO\.Ports)$/,
    names: /Serial|Parity|StopBits|Handshake/,
    load: () => import('./serial/index.js'),
  },
  { namespaces: /^Bonsai\.Osc\b/, load: () => import('./osc/index.js') },
  { namespaces: /^(Bonsai\.Numerics|MathNet\.Numerics)/, load: () => import('./numerics/index.js') },
  { namespaces: /^System$/, names: /^Random$/, load: () => import('./numerics/index.js') },
  {
    namespaces: /^(Bonsai\.(Windows|Shaders)\.Input|System\.Windows\.Forms|OpenTK\.Input)$/,
    load: () => import('./keyboard/index.js'),
  },
  { namespaces: /^(Bonsai\.Shaders|OpenTK)\.Input$/, load: () => import('./keyboard/shaders-devices.js') },
  { namespaces: /^(Bonsai\.Shaders(\.Rendering)?|OpenTK)$/, load: () => import('./shaders/index.js') },
  { namespaces: /^BonVision(\.Collections)?$/, load: () => import('./bonvision/index.js') },
  { namespaces: /^Bonsai\.(Design|Gui)\b/, load: () => import('./visual/index.js') },
  { namespaces: /^(Bonsai\.Dsp|OpenCV\.Net)$/, load: () => import('./dsp/index.js') },
  { namespaces: /^(Bonsai\.Vision(\.Drawing)?|OpenCV\.Net)$/, load: () => import('./vision/index.js') },
  { namespaces: /^(Bonsai\.ML\.Torch|TorchSharp)\b/, load: () => import('./torch/index.js') },
  { namespaces: /^(Bonsai\.ML\.)?PointProcessDecoder\b/, load: () => import('./point-process/index.js') },
  { namespaces: /^Bonsai\.Harp(\.CF)?$/, load: () => import('./harp/index.js') },
  { namespaces: /^Shohin\.Recording$/, load: () => import('./recording/index.js') },
  { namespaces: /^Shohin\.Replay$/, load: () => import('./recording/replay/index.js') },
];

async function load(folders: readonly Folder[]): Promise<OperatorPackage[]> {
  const modules = await Promise.all(folders.map((folder) => folder.load()));
  return [...new Set(modules.flatMap(({ packages }) => packages))];
}

function packagesFor(namespace: string, names: readonly string[]): Promise<OperatorPackage[]> {
  return load(
    FOLDERS.filter(
      (folder) => folder.namespaces.test(namespace) && names.some((name) => folder.names?.test(name) ?? true),
    ),
  );
}

export function allStandardPackages(): Promise<OperatorPackage[]> {
  return load(FOLDERS);
}

/** The operators that come with shohin. */
export function standardProvider(): Provider {
  return {
    isEager: true,
    packages: ({ namespace, names }) => packagesFor(namespace, names),
    all: allStandardPackages,
    async include(assembly, resource) {
      const own = (await packagesFor(assembly, [resource])).filter((each) => each.assembly === assembly);
      const text = own.find(({ workflows = {} }) => Object.hasOwn(workflows, resource))?.workflows![resource];
      return text === undefined ? undefined : { file: `${assembly}:${resource}`, text };
    },
  };
}
