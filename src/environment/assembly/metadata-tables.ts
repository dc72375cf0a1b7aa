// The layout of the metadata tables as far as ManifestResource, from ECMA-335, partition II, chapters 22 and 24.

/** A count of bytes, or the name of the heap, table or coded index that it points into. */
type Column = number | string;

/** In the order of their numbers. */
const TABLES: Readonly<Record<string, readonly Column[]>> = {
  Module: [2, 'String', 'Guid', 'Guid', 'Guid'],
  TypeRef: ['ResolutionScope', 'String', 'String'],
  TypeDef: [4, 'String', 'String', 'TypeDefOrRef', 'Field', 'MethodDef'],
  FieldPtr: ['Field'],
  Field: [2, 'String', 'Blob'],
  MethodPtr: ['MethodDef'],
  MethodDef: [8, 'String', 'Blob', 'Param'],
  ParamPtr: ['Param'],
  Param: [4, 'String'],
  InterfaceImpl: ['TypeDef', 'TypeDefOrRef'],
  MemberRef: ['MemberRefParent', 'String', 'Blob'],
  Constant: [2, 'HasConstant', 'Blob'],
  CustomAttribute: ['HasCustomAttribute', 'CustomAttributeType', 'Blob'],
  FieldMarshal: ['HasFieldMarshal', 'Blob'],
  DeclSecurity: [2, 'HasDeclSecurity', 'Blob'],
  ClassLayout: [6, 'TypeDef'],
  FieldLayout: [4, 'Field'],
  StandAloneSig: ['Blob'],
  EventMap: ['TypeDef', 'Event'],
  EventPtr: ['Event'],
  Event: [2, 'String', 'TypeDefOrRef'],
  PropertyMap: ['TypeDef', 'Property'],
  PropertyPtr: ['Property'],
  Property: [2, 'String', 'Blob'],
  MethodSemantics: [2, 'MethodDef', 'HasSemantics'],
  MethodImpl: ['TypeDef', 'MethodDefOrRef', 'MethodDefOrRef'],
  ModuleRef: ['String'],
  TypeSpec: ['Blob'],
  ImplMap: [2, 'MemberForwarded', 'String', 'ModuleRef'],
  FieldRva: [4, 'Field'],
  EncLog: [8],
  EncMap: [4],
  Assembly: [16, 'Blob', 'String', 'String'],
  AssemblyProcessor: [4],
  AssemblyOs: [12],
  AssemblyRef: [12, 'Blob', 'String', 'String', 'Blob'],
  AssemblyRefProcessor: [4, 'AssemblyRef'],
  AssemblyRefOs: [12, 'AssemblyRef'],
  File: [4, 'String', 'Blob'],
  ExportedType: [8, 'String', 'String', 'Implementation'],
  ManifestResource: [8, 'String', 'Implementation'],
};
const LATER_TABLES = ['NestedClass', 'GenericParam', 'MethodSpec', 'GenericParamConstraint'];
const TABLE_NAMES = [...Object.keys(TABLES), ...LATER_TABLES];

/** The tables that each can point into. A dash is a tag that is not used. */
const CODED_INDEXES: Readonly<Record<string, string>> = {
  TypeDefOrRef: 'TypeDef TypeRef TypeSpec',
  HasConstant: 'Field Param Property',
  HasCustomAttribute:
    'MethodDef Field TypeRef TypeDef Param InterfaceImpl MemberRef Module DeclSecurity Property Event StandAloneSig ' +
    'ModuleRef TypeSpec Assembly AssemblyRef File ExportedType ManifestResource GenericParam GenericParamConstraint ' +
    'MethodSpec',
  HasFieldMarshal: 'Field Param',
  HasDeclSecurity: 'TypeDef MethodDef Assembly',
  MemberRefParent: 'TypeDef TypeRef ModuleRef MethodDef TypeSpec',
  HasSemantics: 'Event Property',
  MethodDefOrRef: 'MethodDef MemberRef',
  MemberForwarded: 'Field MethodDef',
  Implementation: 'File AssemblyRef ExportedType',
  CustomAttributeType: '- - MethodDef MemberRef -',
  ResolutionScope: 'Module ModuleRef AssemblyRef TypeRef',
};

const WIDE_HEAP_FLAGS: Readonly<Record<string, number>> = { String: 1, Guid: 2, Blob: 4 };
const EXTRA_DATA_FLAG = 0x40;

export interface ResourceRow {
  /** From the start of the assembly's resources. */
  readonly offset: number;
  /** An index into the heap of strings. */
  readonly name: number;
  /** False if it is kept in another file. */
  readonly isEmbedded: boolean;
}

/** The rows of ManifestResource in a `#~` stream. Throws a RangeError if the stream is cut short. */
export function resourceRows(stream: Buffer): ResourceRow[] {
  const flags = stream.readUInt8(6);
  const present = stream.readBigUInt64LE(8);
  const counts = new Map<string, number>();
  let at = 24;
  for (let table = 0; table < 64; table++) {
    if (((present >> BigInt(table)) & 1n) === 0n) continue;
    counts.set(TABLE_NAMES[table], stream.readUInt32LE(at));
    at += 4;
  }
  if (flags & EXTRA_DATA_FLAG) at += 4;

  const rowsOf = (table: string): number => counts.get(table) ?? 0;
  const widthOf = (column: Column): number => {
    if (typeof column === 'number') return column;
    if (column in WIDE_HEAP_FLAGS) return flags & WIDE_HEAP_FLAGS[column] ? 4 : 2;
    const targets = (CODED_INDEXES[column] ?? column).split(' ');
    const tagBits = Math.ceil(Math.log2(targets.length));
    return Math.max(...targets.map(rowsOf)) < 2 ** (16 - tagBits) ? 2 : 4;
  };
  const rowSize = (table: string): number => TABLES[table].reduce<number>((sum, column) => sum + widthOf(column), 0);

  for (const table of Object.keys(TABLES).slice(0, -1)) at += rowsOf(table) * rowSize(table);
  const [size, nameWidth, homeWidth] = [rowSize('ManifestResource'), widthOf('String'), widthOf('Implementation')];
  const rows: ResourceRow[] = [];
  for (; rows.length < rowsOf('ManifestResource'); at += size) {
    rows.push({
      offset: stream.readUInt32LE(at),
      name: stream.readUIntLE(at + 8, nameWidth),
      isEmbedded: stream.readUIntLE(at + 8 + nameWidth, homeWidth) >>> 2 === 0,
    });
  }
  return rows;
}
