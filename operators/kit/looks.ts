import { property, type Properties } from '../../src/compiler/index.js';
import { Types } from '../../src/dotnet/index.js';

/** Properties that only decide how something looks. They take any value, so that files and mappings that set them work. */
export function looks(names: string): Properties {
  return Object.fromEntries(
    names.split(' ').map((name) => [name, property(Types.Dynamic, null, 'Has no effect without a screen.')]),
  );
}
