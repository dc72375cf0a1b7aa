import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { never } from '../../src/runtime/index.js';
import { Types } from '../../src/dotnet/index.js';
import { looks } from '../kit/looks.js';
import { CONTROL } from './controls.js';

function passing(name: string, what: string, properties: string): OperatorDefinition {
  return defineOperator({
    name,
    summary: `${what} With no screen, it passes its input on.`,
    kind: 'sink',
    properties: looks(properties),
    inputs: 1,
    transform: (value) => value,
  });
}

function panel(name: string, what: string, properties: string): OperatorDefinition {
  return defineOperator({
    name,
    summary: `${what} With no screen, it passes on any input, and otherwise never emits or completes.`,
    properties: looks(properties),
    inputs: [0, 1],
    output: ([input]) => input ?? Types.Unit,
    create: ([source]) => source ?? never(),
  });
}

const CURVES = 'IndexSelector ValueSelector CurveSettings Capacity';
const TABLE = 'ColumnCount RowCount ColumnStyles RowStyles CellSpans';
const AXES = 'Name ReverseX ReverseY Span Capacity';

export const VisualizerWindow = passing(
  'VisualizerWindow',
  'Opens a plot of its input.',
  'Text Visible Location Size WindowState VisualizerType',
);
export const TableLayoutPanel = panel(
  'TableLayoutPanel',
  'Arranges plots and controls in a grid.',
  `${CONTROL} ${TABLE}`,
);

export const graphs: readonly OperatorDefinition[] = [
  passing('BarGraph', 'Draws bars.', `${CURVES} BaseAxis BarType Min Max`),
  passing('LineGraph', 'Draws one member against another.', `${CURVES} SymbolType LineWidth XMin XMax YMin YMax`),
  passing('RollingGraph', 'Draws the latest values.', `${CURVES} ElementSelector SymbolType LineWidth Min Max`),
];

export const graphPanels: readonly OperatorDefinition[] = [
  panel('GraphPanel', 'Overlays graphs.', `${AXES} XMin XMax YMin YMax`),
  panel('RollingGraphPanel', 'Overlays rolling graphs.', `${AXES} BaseAxis BarType Min Max`),
];

export const containers: readonly OperatorDefinition[] = [
  panel('Label', 'Shows text.', `${CONTROL} Text`),
  panel('GroupBox', 'Frames other controls.', `${CONTROL} Text`),
  panel('TabControl', 'Shows other controls as tabs.', CONTROL),
  panel('PropertyGrid', "Shows the workflow's properties.", `${CONTROL} HelpVisible ToolbarVisible AutoRefresh`),
];
