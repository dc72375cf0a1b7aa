import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { testWorkflow, type TestOptions } from 'shohin/testing';
import { onTestFinished } from 'vitest';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { node, op, workflow, type Edge } from '../support/workflows.js';

type Properties = Parameters<typeof op>[1];
export type Files = Record<string, string | Uint8Array>;

export const CHOICE_BOX = readFileSync(join(projectRoot, 'examples/harp-rig/device.yml'), 'utf8');

const NAMESPACES = {
  harp: 'Bonsai.Harp;assembly=Bonsai.Harp',
  cf: 'Bonsai.Harp.CF;assembly=Bonsai.Harp.CF',
  box: 'Harp.ChoiceBox;assembly=Harp.ChoiceBox',
};

export const harpWorkflow = (nodes: string[], edges?: Edge[]) => workflow(nodes, edges, NAMESPACES);

export const parse = (register: string) => node('box:Parse', {}, `<Register xsi:type="box:${register}" />`);

export const create = (register: string, members: Properties = {}, MessageType = 'Write') => {
  const values = Object.entries(members).map(([name, value]) => `<${name}>${value}</${name}>`);
  const payload = `<Payload xsi:type="box:Create${register}Payload">${values.join('')}</Payload>`;
  return node('box:CreateMessage', { MessageType }, payload);
};

/** A Device between the subjects Commands and Messages. */
export const deviceNodes = (type: string, properties: Properties = {}) => [
  node('rx:BehaviorSubject<harp:HarpMessage>', { Name: 'Commands' }),
  op(type, properties),
  node('rx:PublishSubject', { Name: 'Messages' }),
];

/** The path of a workflow in a project of its own. */
export const project = (text: string, files: Files = { 'device.yml': CHOICE_BOX }) =>
  join(scratch({ '.git/HEAD': '', 'rig.bonsai': text, ...files }), 'rig.bonsai');

export async function simulate(file: string, options?: TestOptions) {
  const rig = await testWorkflow(file, { stubMissing: true, ...options });
  onTestFinished(async () => void (await rig.stop()));
  const heard = () => rig.values('Messages').map(String);
  return { rig, board: rig.device(), heard };
}

export const [READ, WRITE, EVENT] = [1, 2, 3];
export const [U8, U16, U32, S16] = [0x01, 0x02, 0x04, 0x82];

/** A message's bytes, made without the code under test. */
export function frame(kind: number, address: number, type: number, values: number[] = [], seconds?: number): number[] {
  const little = (value: number, size: number) => Array.from({ length: size }, (_, at) => (value >> (8 * at)) & 0xff);
  const time = seconds === undefined ? [] : [...little(seconds, 4), ...little(Math.round((seconds % 1) * 31_250), 2)];
  const rest = [
    address,
    255,
    type | (time.length > 0 ? 0x10 : 0),
    ...time,
    ...values.flatMap((value) => little(value, type & 0xf)),
  ];
  const bytes = [kind, rest.length + 1, ...rest];
  return [...bytes, bytes.reduce((sum, byte) => sum + byte) & 0xff];
}

export const fileOf = (...pieces: number[][]) => Buffer.from(pieces.flat());
