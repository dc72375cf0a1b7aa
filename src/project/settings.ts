import type { OperatorDefinition } from '../compiler/define-operator.js';
import type { Type } from '../dotnet/index.js';

/** Where a workflow's operators and includes come from. */
export interface SourceSettings {
  /** What the workflow's relative paths start from. By default its folder, or for XML the working directory. */
  readonly folder?: string;
  /** Your own operators and types. They come before the standard ones. */
  readonly operators?: readonly (OperatorDefinition | Type | object)[];
  /** Modules, or folders of them, that export operators. */
  readonly lib?: readonly string[];
  /** Whether to run the modules in `Extensions/` and operator packages from npm, where it needs them. True by default. */
  readonly extensions?: boolean;
  /** Schemas to derive operators from, each as `FILE` or `FILE=Namespace`, in place of searching for them. */
  readonly schemas?: readonly string[];
  /** Whether deserializers also check bounds, patterns and unknown keys. */
  readonly strictSchemas?: boolean;
  /** Folders of source for includes from packages, by assembly name. */
  readonly packageSources?: Readonly<Record<string, string>>;
  /** Whether to use the nearest `.bonsai` folder above the workflow. True by default. */
  readonly environment?: boolean;
  /** Told of slow steps, such as a download. */
  readonly onLog?: (message: string) => void;
  /** @internal Also looks for what only `shohin check` warns of. */
  readonly forCheck?: boolean;
}
