import type { OperatorPackage } from '../../src/compiler/index.js';
import { controls } from './controls.js';
import { containers, graphPanels, graphs, TableLayoutPanel, VisualizerWindow } from './displays.js';

const named = (name: string, operators: OperatorPackage['operators']): OperatorPackage => ({
  assembly: name,
  namespace: name,
  operators,
});

export const packages: readonly OperatorPackage[] = [
  named('Bonsai.Design', [VisualizerWindow]),
  named('Bonsai.Design.Visualizers', [...graphs, TableLayoutPanel]),
  named('Bonsai.Gui', [...controls, ...containers, TableLayoutPanel]),
  named('Bonsai.Gui.ZedGraph', [...graphs, ...graphPanels]),
];
