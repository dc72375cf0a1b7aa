import { PbfWriter } from 'pbf';
import type { Device, ScalarType } from '../../options.js';
import { PRECISIONS } from '../../precision.js';

const IR_VERSION = 8;
const OPSET = 13;
const ELEMENT_TYPES = { Float32: 1, Int64: 7, Float64: 11 };
const INTEGER_ATTRIBUTE = 2;

/** The name of a tensor in a graph. */
export type Value = string;

/** A protobuf message as its fields, each a number from onnx.proto and a value. */
type Message = readonly (readonly [field: number, value: number | string | Uint8Array | Message])[];

function writeMessage(message: Message, writer: PbfWriter): void {
  for (const [field, value] of message) {
    if (typeof value === 'number') writer.writeVarintField(field, value);
    else if (typeof value === 'string') writer.writeStringField(field, value);
    else if (value instanceof Uint8Array) writer.writeBytesField(field, value);
    else writer.writeMessage(field, writeMessage, value);
  }
}

const FIELDS = {
  model: { irVersion: 1, graph: 7, opset: 8 },
  opset: { version: 2 },
  graph: { node: 1, name: 2, initializer: 5, input: 11, output: 12 },
  node: { input: 1, output: 2, operator: 4, attribute: 5 },
  attribute: { name: 1, integer: 3, type: 20 },
  tensor: { length: 1, elementType: 2, name: 8, bytes: 9 },
  valueInfo: { name: 1, type: 2 },
  type: { tensor: 1 },
  tensorType: { elementType: 1, shape: 2 },
  shape: { axis: 1 },
  axis: { length: 1, name: 2 },
} as const;

function repeated(field: number, values: readonly Message[number][1][]): Message {
  return values.map((value) => [field, value]);
}

export interface BuiltGraph {
  readonly model: Uint8Array;
  readonly outputs: readonly Value[];
  /** An output that stays on the device. */
  readonly onDevice?: Value;
  readonly operators: ReadonlySet<string>;
}

/** An ONNX graph, built node by node, in which every tensor has one scalar type. */
export class Graph {
  private readonly operators = new Set<string>();
  private readonly fields: Message[number][] = [[FIELDS.graph.name, 'shohin']];
  private readonly constants = new Map<unknown, Value>();
  private readonly widened = new Map<Value, Value>();
  private names = 0;

  constructor(
    private readonly scalarType: ScalarType,
    private readonly device: Device = 'cpu',
  ) {}

  /** A length that is a name may differ from run to run. */
  input(name: string, shape: readonly (number | string)[]): Value {
    const axes = shape.map((length): Message => [
      [FIELDS.axis[typeof length === 'number' ? 'length' : 'name'], length],
    ]);
    this.declare(FIELDS.graph.input, name, [[FIELDS.tensorType.shape, repeated(FIELDS.shape.axis, axes)]]);
    return name;
  }

  /** A constant, made only the first time that its key is seen. */
  constant(key: unknown, shape: readonly number[], values: () => ArrayLike<number>): Value {
    return this.initializer(key, this.scalarType, shape, () => PRECISIONS[this.scalarType].Array.from(values()));
  }

  scalar(value: number): Value {
    return this.constant(value, [], () => [value]);
  }

  integers(values: readonly number[]): Value {
    return this.initializer(values.join(), 'Int64', [values.length], () => BigInt64Array.from(values, BigInt));
  }

  node(operator: string, inputs: readonly Value[], attributes: Readonly<Record<string, number>> = {}): Value {
    const output = this.freshName();
    this.addNode(operator, inputs, [output], attributes);
    return output;
  }

  /**
   * CUDA rounds the operands of a Float32 product to 10 bits (TF32) unless its option `use_tf32` is 0, and Node's binding
   * passes on no such option. So there the product is taken in Float64, which is never rounded.
   */
  product(left: Value, right: Value): Value {
    if (this.device !== 'cuda' || this.scalarType === 'Float64') return this.node('MatMul', [left, right]);
    const operands = [left, right].map((value) => {
      if (!this.widened.has(value)) this.widened.set(value, this.node('Cast', [value], { to: ELEMENT_TYPES.Float64 }));
      return this.widened.get(value)!;
    });
    return this.node('Cast', [this.node('MatMul', operands)], { to: ELEMENT_TYPES.Float32 });
  }

  /** Equal parts of the first axis. */
  split(value: Value, parts: number): Value[] {
    if (parts === 1) return [value];
    const outputs = Array.from({ length: parts }, () => this.freshName());
    this.addNode('Split', [value], outputs, { axis: 0 });
    return outputs;
  }

  /** These values, joined on the first axis. */
  join(values: readonly Value[]): Value {
    return values.length === 1 ? values[0] : this.node('Concat', values, { axis: 0 });
  }

  finish(outputs: readonly Value[], onDevice?: Value): BuiltGraph {
    for (const output of outputs) this.declare(FIELDS.graph.output, output, []);
    const writer = new PbfWriter();
    const model: Message = [
      [FIELDS.model.irVersion, IR_VERSION],
      [FIELDS.model.opset, [[FIELDS.opset.version, OPSET]]],
      [FIELDS.model.graph, this.fields],
    ];
    writeMessage(model, writer);
    return { model: writer.finish(), outputs, onDevice, operators: this.operators };
  }

  private freshName(): Value {
    return `v${this.names++}`;
  }

  private declare(field: number, name: string, shape: Message): void {
    const tensorType: Message = [[FIELDS.tensorType.elementType, ELEMENT_TYPES[this.scalarType]], ...shape];
    const info: Message = [
      [FIELDS.valueInfo.name, name],
      [FIELDS.valueInfo.type, [[FIELDS.type.tensor, tensorType]]],
    ];
    this.fields.push([field, info]);
  }

  private initializer(
    key: unknown,
    type: keyof typeof ELEMENT_TYPES,
    shape: readonly number[],
    values: () => ArrayBufferView,
  ): Value {
    const known = this.constants.get(key);
    if (known) return known;
    const name = this.freshName();
    const tensor: Message = [
      ...repeated(FIELDS.tensor.length, shape),
      [FIELDS.tensor.elementType, ELEMENT_TYPES[type]],
      [FIELDS.tensor.name, name],
      [FIELDS.tensor.bytes, new Uint8Array(values().buffer)],
    ];
    this.fields.push([FIELDS.graph.initializer, tensor]);
    this.constants.set(key, name);
    return name;
  }

  private addNode(
    operator: string,
    inputs: readonly Value[],
    outputs: readonly Value[],
    attributes: Readonly<Record<string, number>>,
  ): void {
    const integers = Object.entries(attributes).map(([name, value]): Message => [
      [FIELDS.attribute.name, name],
      [FIELDS.attribute.integer, value],
      [FIELDS.attribute.type, INTEGER_ATTRIBUTE],
    ]);
    const node: Message = [
      ...repeated(FIELDS.node.input, inputs),
      ...repeated(FIELDS.node.output, outputs),
      [FIELDS.node.operator, operator],
      ...repeated(FIELDS.node.attribute, integers),
    ];
    this.fields.push([FIELDS.graph.node, node]);
    this.operators.add(operator);
  }
}
