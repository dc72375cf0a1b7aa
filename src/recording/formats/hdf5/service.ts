import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Dataset, File, type Group, type Metadata, ready } from 'h5wasm/node';
import type { FieldPick, Hdf5Entry, Hdf5Service, NewDataset, NewGroup, Slab } from './protocol.js';
import { ARRAY, COMPOUND, getterOf, numbersIn, STRING, textOf } from './values.js';

type Library = Awaited<typeof ready>;

/** gzip, shuffle, Fletcher's checksum, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
const DEEPEST = 12;
const MOST_GROUPS = 200_000;

export class Service implements Hdf5Service {
  private id = 0n;

  constructor(private readonly library: Library) {
    // Without this, data that cannot be read comes back as wrong numbers.
    library.activate_throwing_error_handler();
  }

  open(file: string): void {
    this.id = new File(file, 'r').file_id;
  }

  children(path: string): string[] {
    return this.library.get_names(this.id, path, false);
  }

  entry(path: string): Hdf5Entry | undefined {
    const { library, id } = this;
    const type = library.get_type(id, path);
    const bare = { shape: [], holds: 'other' } as const;
    if (type === library.H5G_GROUP) return { kind: 'group', ...bare };
    if (type === library.H5G_LINK) return { kind: 'absent', ...bare, target: library.get_symbolic_link(id, path) };
    if (type === library.H5G_UDLINK)
      return { kind: 'absent', ...bare, target: library.get_external_link(id, path).filename };
    if (type !== library.H5G_DATASET) return undefined;
    const metadata = library.get_dataset_metadata(id, path);
    const filter = library.get_dataset_filters(id, path).find(({ id }) => id > LAST_BUILT_IN_FILTER);
    const members = metadata.compound_type?.members.map((member) => {
      const element = member.type === ARRAY ? member.array_type! : member;
      const count = member.size / element.size;
      return [member.name, getterOf(element) && element.littleEndian ? count : 0] as const;
    });
    const holds = getterOf(metadata)
      ? 'numbers'
      : metadata.type === STRING
        ? 'text'
        : metadata.type === COMPOUND
          ? 'records'
          : 'other';
    return {
      kind: 'dataset',
      shape: metadata.shape ?? [0],
      // What a virtual dataset cannot find, it fills with zeros.
      holds: metadata.virtual_sources ? 'other' : holds,
      fields: members && Object.fromEntries(members),
      chunk: metadata.chunks ?? undefined,
      unknownFilter: filter && (filter.name.split(/[\s;]/)[0] || `filter ${filter.id}`),
    };
  }

  attribute(path: string, name: string, raw = false): string | number | undefined {
    const { library, id } = this;
    if (!library.get_attribute_names(id, path).includes(name)) return undefined;
    const metadata = library.get_attribute_metadata(id, path, name);
    if (!metadata.shape || metadata.total_size === 0 || !(metadata.type === STRING || getterOf(metadata)))
      return undefined;
    const bytes = this.bytes(metadata.size * metadata.total_size, (at) =>
      library.get_attribute_data(id, path, name, at),
    );
    return metadata.type === STRING ? this.textsIn(bytes, metadata, raw)[0] : numbersIn(bytes, metadata)[0];
  }

  groupsWith(attribute: string, skipped: readonly string[]): [string, string][] {
    const { library, id } = this;
    const found: [string, string][] = [];
    let visited = 0;
    const visit = (group: string, depth: number): void => {
      if (depth > DEEPEST || ++visited > MOST_GROUPS) throw new Error('its groups go on without end');
      for (const path of this.children(group || '/').map((name) => `${group}/${name}`)) {
        if (skipped.includes(path) || library.get_type(id, path) !== library.H5G_GROUP) continue;
        if (library.get_symbolic_link(id, path)) continue;
        const value = this.attribute(path, attribute);
        if (typeof value === 'string') found.push([path, value]);
        visit(path, depth + 1);
      }
    };
    visit('', 0);
    return found;
  }

  numbers(path: string, slab?: Slab): Float64Array {
    const metadata = this.library.get_dataset_metadata(this.id, path);
    const bytes = this.slabOf(path, metadata, slab);
    return slab?.picks ? picked(bytes, metadata, slab.picks) : numbersIn(bytes, metadata);
  }

  texts(path: string): string[] {
    const metadata = this.library.get_dataset_metadata(this.id, path);
    return this.textsIn(this.slabOf(path, metadata), metadata);
  }

  create(root: NewGroup): Uint8Array {
    const folder = mkdtempSync(join(tmpdir(), 'shohin-'));
    try {
      const file = new File(join(folder, 'new.h5'), 'w');
      fill(file, root);
      file.close();
      return readFileSync(join(folder, 'new.h5'));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private slabOf(path: string, { shape, size }: Metadata, slab?: Slab): Uint8Array {
    const lengths = shape ?? [0];
    const count = slab && [...slab.at.map(() => 1), slab.to - slab.from, ...lengths.slice(slab.at.length + 1)];
    const offset = slab && lengths.map((_, axis) => [...slab.at, slab.from][axis] ?? 0);
    const length = (count ?? lengths).reduce((product, factor) => product * factor, size);
    if (length === 0) return new Uint8Array();
    const [counts, offsets, strides] = [count, offset, count?.map(() => 1)].map((list) => list?.map(BigInt) ?? null);
    return this.bytes(length, (at) => this.library.get_dataset_data(this.id, path, counts, offsets, strides, at));
  }

  private bytes(length: number, read: (at: bigint) => number): Uint8Array {
    const { library } = this;
    const at = length < library.MAXIMUM_MEMORY ? library._malloc(length) : 0;
    if (at === 0) throw new Error(`there is no room for ${length} bytes of it`);
    try {
      if (read(BigInt(at)) < 0) throw new Error('the library cannot read it');
      return library.HEAPU8.slice(at, at + length);
    } finally {
      library._free(at);
    }
  }

  /** Texts of any length are left in the library's memory, which goes with the thread. */
  private textsIn(bytes: Uint8Array, { vlen, size }: Metadata, raw = false): string[] {
    if (vlen)
      return Array.from(new Uint32Array(bytes.buffer), (at) =>
        at ? textOf(this.library.HEAPU8.subarray(at), raw) : '',
      );
    return Array.from({ length: bytes.length / size }, (_, i) => textOf(bytes.subarray(i * size, (i + 1) * size), raw));
  }
}

function picked(bytes: Uint8Array, { size, compound_type }: Metadata, picks: readonly FieldPick[]): Float64Array {
  const [view, rows] = [new DataView(bytes.buffer), bytes.length / size];
  const values = new Float64Array(rows * picks.length);
  picks.forEach(([field, index], pick) => {
    const member = compound_type!.members.find(({ name }) => name === field)!;
    const element = member.array_type ?? member;
    const [get, offset] = [getterOf(element)!, member.offset + index * element.size];
    for (let row = 0; row < rows; row++) values[row * picks.length + pick] = get(view, row * size + offset);
  });
  return values;
}

function setAttributes(target: Group | Dataset, { attributes = {} }: NewGroup | NewDataset): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'object') target.create_attribute(name, value.float32, [], '<f');
    else target.create_attribute(name, value, [], typeof value === 'string' ? null : '<i');
  }
}

function fill(group: Group, content: NewGroup): void {
  setAttributes(group, content);
  for (const [name, child] of Object.entries(content.children)) {
    if ('link' in child) group.create_soft_link(child.link, name);
    else if ('children' in child) fill(group.create_group(name), child);
    else setAttributes(group.create_dataset({ name, data: child.data, shape: child.shape }), child);
  }
}
