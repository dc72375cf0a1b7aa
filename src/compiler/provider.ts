import type { OperatorPackage } from './catalog.js';

/** Some names in one CLR namespace. */
export interface Wanted {
  readonly namespace: string;
  readonly assembly: string;
  readonly names: readonly string[];
}

/** The operators and types that a workflow uses from a namespace, and that no earlier provider had. */
export interface PackageRequest extends Wanted {
  /** Adds a warning to what `shohin check` reports. */
  warn(warning: Error): void;
  /** Says why a name, or with none the whole namespace, stays missing, and what the user can do about it. */
  explain(reason: string, name?: string): void;
  /** The packages that the other providers have for some names, as a script needs those of a schema that it uses. */
  askOthers(wanted: Wanted): Promise<readonly OperatorPackage[]>;
}

export interface EmbeddedWorkflow {
  readonly file: string;
  readonly text: string;
}

/** Somewhere that operators come from. It gives nothing for what it does not know, and throws for a fault. */
export interface Provider {
  /** What is there whatever the workflow names. */
  initial?(): Promise<readonly OperatorPackage[]>;
  packages?(request: PackageRequest): Promise<readonly OperatorPackage[]>;
  /**
   * Whether it is asked about every name, as each file is read, since its operators may be includes. The others wait
   * until all the names are known.
   */
  readonly isEager?: boolean;
  /** All that it can give unasked. A run may point an include at any file, and cannot wait for a package then. */
  all?(): Promise<readonly OperatorPackage[]>;
  /** Finds a workflow that is embedded in a package: `BonVision:Primitives.DrawQuad.bonsai`. */
  include?(assembly: string, resource: string): Promise<EmbeddedWorkflow | undefined>;
}
