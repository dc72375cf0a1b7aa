import type { Converter, Type } from '../dotnet/index.js';
import type { XmlElement } from '../document/xml.js';
import type { NodeXml } from './define-operator.js';

export interface MappedProperty {
  readonly name: string;
  readonly selector: string;
}

export interface ExternalizedProperty {
  /** On the nodes that it is attached to. */
  readonly name: string;
  /** On the enclosing workflow. */
  readonly exposedAs: string;
  readonly description: string | undefined;
}

/** A node that acts on its successors instead of being an input of theirs. */
export interface Attachment {
  readonly kind: 'attachment';
  /** The properties that each element of its input sets. */
  readonly maps?: (element: XmlElement) => readonly MappedProperty[];
  readonly externalizes?: (element: XmlElement) => readonly ExternalizedProperty[];
  /** If given, it is an input of its successors as well, and this is what they get. */
  readonly passes?: (input: Type, xml: NodeXml) => { readonly type: Type; readonly select: Converter };
}

/** The parts that an operator can play in the graph's structure. The compiler knows these, and no operator's name. */
export type Role =
  | Attachment
  | { readonly kind: 'input' | 'declares-subject' | 'uses-subject'; readonly nameProperty: string }
  | { readonly kind: 'include'; readonly pathProperty: string }
  | { readonly kind: 'output' | 'group' };
