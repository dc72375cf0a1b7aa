import { existsSync } from 'node:fs';
import { readValue } from '../../../src/compiler/read-value.js';
import { childOf, parseXml } from '../../../src/document/xml.js';
import { nullableOf, Types, type Type } from '../../../src/dotnet/index.js';
import type { OperatorContext } from '../../../src/runtime/index.js';
import { causeOf, ShohinError } from '../../../src/support/errors.js';
import { MEGABYTE, readTextFile } from '../../../src/support/text-file.js';
import { DEFAULT_WINDOW, type WindowSettings } from './frame-window.js';

const FILE = 'Shaders.config';

/** Before there was CreateWindow, a file beside the workflow described the window. */
export function savedWindow(context: OperatorContext): WindowSettings | undefined {
  const path = context.resolvePath(FILE, 'read');
  if (!existsSync(path)) return undefined;
  const root = parseXml(readTextFile(path, 16 * MEGABYTE, FILE), FILE);
  const setting = <Value>(name: string, type: Type<Value>): Value | undefined => {
    const element = childOf(root, name);
    try {
      return element && (readValue(type, element) as Value);
    } catch (error) {
      throw new ShohinError('bad-value', `cannot read ${name} on line ${element!.line} of ${FILE}: ${causeOf(error)}`);
    }
  };
  return {
    Width: setting('Width', Types.Int32) ?? DEFAULT_WINDOW.Width,
    Height: setting('Height', Types.Int32) ?? DEFAULT_WINDOW.Height,
    Title: setting('Title', Types.String) ?? null,
    VSync: setting('VSync', Types.String) !== 'Off',
    TargetRenderFrequency: setting('TargetRenderFrequency', Types.Double) ?? 0,
    TargetUpdateFrequency: setting('TargetUpdateFrequency', nullableOf(Types.Double)) ?? null,
  };
}
