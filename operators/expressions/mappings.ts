import { defineOperator, property } from '../../src/compiler/index.js';
import type { MappedProperty } from '../../src/compiler/roles.js';
import { childOf, childrenOf, type XmlElement } from '../../src/document/xml.js';
import { Types } from '../../src/dotnet/index.js';
import { selectAs } from '../kit/selection.js';

function mappedProperties(element: XmlElement): MappedProperty[] {
  return childrenOf(childOf(element, 'PropertyMappings'), 'Property').map(({ attributes }) => ({
    name: attributes.get('Name') ?? '',
    selector: attributes.get('Selector') ?? '',
  }));
}

const textOf = (element: XmlElement, child: string): string => childOf(element, child)?.text ?? '';

export const PropertyMapping = defineOperator({
  name: 'PropertyMapping',
  summary: 'Sets properties of the next node from each element.',
  kind: 'property',
  inputs: 1,
  role: { kind: 'attachment', maps: mappedProperties },
});

export const InputMapping = defineOperator({
  name: 'InputMapping',
  summary: 'Sets properties of the next node from each element, then passes it the selected members.',
  kind: 'property',
  properties: { Selector: property(Types.String, null, 'The members to pass; by default, the whole element.') },
  inputs: 1,
  role: {
    kind: 'attachment',
    maps: mappedProperties,
    passes: (input, xml) => selectAs(textOf(xml.element, 'Selector'), input, xml.mappedType('TypeMapping')),
  },
});

export const ExternalizedMapping = defineOperator({
  name: 'ExternalizedMapping',
  summary: 'Makes properties of the next node into properties of the workflow.',
  kind: 'property',
  inputs: 0,
  role: {
    kind: 'attachment',
    externalizes: (element) =>
      childrenOf(element, 'Property').map(({ attributes }) => ({
        name: attributes.get('Name') ?? '',
        exposedAs: attributes.get('DisplayName') || (attributes.get('Name') ?? ''),
        description: attributes.get('Description') || undefined,
      })),
  },
});

export const ExternalizedProperty = defineOperator({
  name: 'ExternalizedProperty',
  summary: 'The older form of ExternalizedMapping, or of PropertyMapping if it has an input.',
  kind: 'property',
  properties: {
    MemberName: property(Types.String, null, 'The property of the next node.'),
    Name: property(Types.String, null, 'Its name on the workflow.'),
    Description: property(Types.String, null, 'What it is for.'),
    Category: property(Types.String, null, 'Where the editor lists it.'),
  },
  inputs: [0, 1],
  role: {
    kind: 'attachment',
    maps: (element) => [{ name: textOf(element, 'MemberName'), selector: '' }],
    externalizes: (element) => {
      const [name, exposedAs, description] = ['MemberName', 'Name', 'Description'].map((child) =>
        textOf(element, child),
      );
      return exposedAs === '' ? [] : [{ name, exposedAs, description: description || undefined }];
    },
  },
});

export const VisualizerMapping = defineOperator({
  name: 'VisualizerMapping',
  summary: "Overlays its input on the next node's plot. With no screen, it only keeps that input running.",
  kind: 'property',
  inputs: 1,
  role: { kind: 'attachment' },
});

export const Annotation = defineOperator({
  name: 'Annotation',
  summary: 'A note for the reader.',
  kind: 'property',
  properties: { Name: property(Types.String, null, 'Its title.'), Text: property(Types.String, null, 'The note.') },
  inputs: 0,
  role: { kind: 'attachment' },
});
