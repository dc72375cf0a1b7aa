import { hintForName } from '../support/nearest.js';
import { shownPath } from '../support/paths.js';
import { MEGABYTE, readTextFile } from '../support/text-file.js';
import type {
  DeviceDescription,
  FieldDescription,
  MaskDescription,
  MemberDescription,
  RegisterDescription,
} from './description.js';
import { CORE_MASKS } from './enums.js';
import { kindNamed, KINDS } from './payload.js';
import { numberFrom, Section } from './yaml-section.js';

export const MAX_DEVICE_FILE_BYTES = 4 * MEGABYTE;
export const DEVICE_FILE_NAME = /^device\.ya?ml$/i;

const LARGEST_MASK = 0xffffffff;
const MOST_VALUES = 0xffff;

function required<Value>(section: Section, key: string, value: Value | undefined): Value {
  if (value === undefined) throw section.fault(`it has no ${key}`);
  return value;
}

function among(section: Section, key: string, known: readonly string[]): string[] {
  return section.texts(key).map((word) => {
    const found = known.find((each) => each.toLowerCase() === word.toLowerCase());
    if (found === undefined) throw section.fault(`${key} cannot be ${word}`, key, hintForName(word, known));
    return found;
  });
}

function readField(section: Section, maskNames: readonly string[]): FieldDescription {
  const maskType = section.text('maskType');
  if (maskType !== undefined && !maskNames.includes(maskType)) {
    throw section.fault(`no mask is named ${maskType}`, 'maskType', hintForName(maskType, maskNames));
  }
  return {
    name: section.name,
    description: section.text('description'),
    length: section.whole('length', MOST_VALUES) || undefined,
    maskType,
    interfaceType: section.text('interfaceType'),
    hasConverter: (section.text('converter') ?? 'None') !== 'None',
    minValue: section.number('minValue'),
    maxValue: section.number('maxValue'),
    defaultValue: section.number('defaultValue'),
  };
}

function readMember(section: Section, register: FieldDescription, maskNames: readonly string[]): MemberDescription {
  const field = readField(section, maskNames);
  const offset = section.whole('offset', MOST_VALUES);
  if (register.length !== undefined && (offset ?? 0) + (field.length ?? 1) > register.length) {
    throw section.fault(`it lies past the register's length of ${register.length}`, 'offset');
  }
  return { ...field, offset, mask: section.whole('mask', LARGEST_MASK) };
}

function readRegister(section: Section, maskNames: readonly string[]): RegisterDescription {
  const field = readField(section, maskNames);
  const members = section.sections('payloadSpec').map((member) => readMember(member, field, maskNames));
  return {
    ...field,
    address: required(section, 'address', section.whole('address', 255)),
    kind: kindNamed(required(section, 'type', among(section, 'type', Object.keys(KINDS))[0]))!,
    isWritable: among(section, 'access', ['Read', 'Write', 'Event']).includes('Write'),
    isPrivate: among(section, 'visibility', ['public', 'private']).includes('private'),
    members: members.length === 0 ? undefined : members,
  };
}

/** An entry is a number, or has a `value`, or in older files is `{ 0x1, description: … }`. */
function maskValue(entries: Section, name: string): number {
  if (!entries.isSection(name)) return required(entries, `value for ${name}`, entries.whole(name, LARGEST_MASK));
  const entry = entries.section(name)!;
  const bare = entry.keys.map(numberFrom).find((key) => Number.isInteger(key) && key >= 0 && key <= LARGEST_MASK);
  return required(entry, 'value', entry.whole('value', LARGEST_MASK) ?? bare);
}

function readMask(section: Section, key: 'bits' | 'values'): MaskDescription {
  const entries = required(section, key, section.section(key));
  const values = Object.fromEntries(entries.names.map((name) => [name, maskValue(entries, name)]));
  return { name: section.name, isFlags: key === 'bits', values };
}

function versionIn(root: Section, key: string): number[] {
  return (root.text(key) ?? '').split('.').map((part) => Number.parseInt(part) || 0);
}

export function parseDescription(text: string, file: string): DeviceDescription {
  const root = Section.parse(text, file);
  const name = root.text('device');
  if (name === undefined) throw root.fault('this does not describe a Harp device: it has no device key');
  const masks = [
    ...root.sections('bitMasks').map((mask) => readMask(mask, 'bits')),
    ...root.sections('groupMasks').map((mask) => readMask(mask, 'values')),
  ];
  const maskNames = [...masks, ...CORE_MASKS].map((mask) => mask.name);
  if (!root.keys.includes('registers')) throw root.fault('it has no registers');
  const taken = new Map<number, string>();
  const registers = root.sections('registers').map((section) => {
    const register = readRegister(section, maskNames);
    const rival = taken.get(register.address);
    if (rival !== undefined) throw section.fault(`${rival} has the address ${register.address} too`, 'address');
    taken.set(register.address, register.name);
    return register;
  });
  return {
    name: root.identifier(name, 'device'),
    whoAmI: root.whole('whoAmI', 0xffff) ?? 0,
    firmwareVersion: versionIn(root, 'firmwareVersion'),
    hardwareVersion: versionIn(root, 'hardwareTargets'),
    registers,
    masks,
    file,
    text,
  };
}

export function readDescription(path: string): DeviceDescription {
  return parseDescription(readTextFile(path, MAX_DEVICE_FILE_BYTES, shownPath(path)), shownPath(path));
}
