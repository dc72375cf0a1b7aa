import type { ShohinError } from '../support/errors.js';
import type { TypeName } from './type-name.js';
import type { XmlElement } from './xml.js';

/** A `.bonsai` file as plain data. */
export interface WorkflowDocument {
  /** As it is shown to the user. */
  readonly file: string;
  readonly text: string;
  readonly version: string | undefined;
  readonly description: string | undefined;
  readonly graph: GraphDocument;
  /** Faults that leave the rest of the file readable. */
  readonly faults: readonly ShohinError[];
}

export interface GraphDocument {
  readonly nodes: readonly NodeDocument[];
  readonly edges: readonly EdgeDocument[];
}

export interface NodeDocument {
  /** The operator, with any `Combinator` and `Disable` wrappers taken off. Undefined if the file is at fault. */
  readonly type: TypeName | undefined;
  /** The element that holds the operator's properties. */
  readonly element: XmlElement;
  /** Whether it was written inside a `Combinator`. */
  readonly wrapped: boolean;
  readonly disabled: boolean;
  readonly graph: GraphDocument | undefined;
  readonly line: number;
  readonly column: number;
}

export interface EdgeDocument {
  readonly from: number;
  readonly to: number;
  /** From 0: the label `Source1` is 0. */
  readonly index: number;
}
