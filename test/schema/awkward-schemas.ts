import { object, ref } from './workflows.js';

const text = { type: 'string' };
const number = { type: 'number' };

const description =
  'ends */ a comment\n// @ts-expect-error\n@ts-ignore <b> & "q" `t` ${x} \\u000a \u2028 process.exit(1) \x85 }';

const KEYS = [
  ...['class', 'new', 'constructor', 'constructor_', '__proto__', 'toJSON', 'fromJS', 'readJS', 'toString', 'Equals'],
  ...[
    '',
    ' ',
    '1st',
    '10',
    'a"b',
    "a'b",
    'a\\b',
    'a\nb',
    'a*/b',
    '${x}',
    'größe',
    '😀',
    'a_b',
    'a-b',
    'awkward',
    'get',
    'static',
  ],
  ...['additionalProperties', 'data', 'prototype'],
];

const TYPE_NAMES = [
  'Object',
  'Array',
  'Omit',
  'TypeError',
  'Record',
  'Date',
  'string',
  'class',
  'System',
  'List',
  '3d',
  '%',
  'JsonPropertyName',
  'Fields',
];

/** Schemas that generated code has to survive, each with a document that fits it. */
export const AWKWARD = {
  names: {
    schema: object(Object.fromEntries(KEYS.map((key) => [key, { ...text, description }])), {
      title: 'Awkward',
      description,
      additionalProperties: true,
      required: ['constructor', '__proto__'],
      $defs: {
        ...Object.fromEntries(TYPE_NAMES.map((name) => [name, object({ list: { type: 'array', items: ref('Odd') } })])),
        Odd: { description, enum: ['', 'a b', 'a_b', '*/', '"', '\\', '\n', '😀', 'class', 1, -1, true, null] },
      },
    }),
    document: Object.fromEntries([...KEYS.map((key) => [key, `${key}!`]), ['other', [1]]]),
  },
  shapes: {
    schema: object(
      {
        pets: { type: 'array', items: { anyOf: [ref('Pet'), { type: 'null' }] } },
        events: { type: 'object', additionalProperties: { type: 'array', items: ref('Event') } },
        pair: { type: 'array', prefixItems: [number, ref('Point')], maxItems: 2 },
        bySide: { type: 'object', propertyNames: ref('Side'), additionalProperties: ref('Point') },
        either: { anyOf: [text, { type: 'array', items: number }, ref('Point')] },
        several: { type: ['string', 'integer'] },
        tree: ref('Tree'),
        origin: { ...ref('Point'), default: { x: 1 } },
        side: { ...ref('Side'), default: 'right' },
        gain: { ...number, default: '0.5' },
        wait: { ...text, format: 'duration', default: 'PT5S' },
        pins: { type: 'array', items: { type: 'integer' }, default: [1, 2] },
        wrong: { ...number, default: 'high' },
        next: { $ref: '#', default: {} },
      },
      {
        title: 'Shapes',
        $defs: {
          Lick: { allOf: [ref('Event'), object({ port: number, at: { type: 'integer' }, where: ref('Point3') })] },
          Event: object({ what: text, at: number, where: ref('Point') }, { discriminator: 'what', required: ['at'] }),
          Point: object({ x: number }),
          Point3: { allOf: [ref('Point'), object({ z: number })] },
          Side: { ...text, enum: ['left', 'right'] },
          Tree: { type: 'array', items: ref('Tree') },
          Cat: object({ kind: { enum: ['cat', 'kitten'] }, lives: { type: 'integer', default: 9 } }),
          Dog: object({ kind: { const: 'dog' }, friend: ref('Pet') }),
          Pet: {
            oneOf: [ref('Cat'), ref('Dog')],
            discriminator: {
              propertyName: 'kind',
              mapping: { cat: '#/$defs/Cat', kitten: '#/$defs/Cat', dog: '#/$defs/Dog' },
            },
          },
        },
      },
    ),
    document: {
      pets: [{ kind: 'dog', friend: { kind: 'kitten', lives: 3 } }, null],
      events: { today: [{ what: 'Lick', at: 1, port: 2, where: { x: 1, z: 2 } }] },
      pair: [1, { x: 2 }],
      bySide: { left: { x: 3 } },
      either: [1],
      tree: [[], [[]]],
      origin: { x: 0 },
      side: 'left',
      gain: 1,
      wait: 'PT1S',
      pins: [],
    },
  },
};
