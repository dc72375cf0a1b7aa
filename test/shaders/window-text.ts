import { op, output, workflow, type Edge } from '../support/workflows.js';

export const GL = {
  gl: 'Bonsai.Shaders;assembly=Bonsai.Shaders',
  in: 'Bonsai.Shaders.Input;assembly=Bonsai.Shaders',
  bv: 'BonVision;assembly=BonVision',
  bvc: 'BonVision.Collections;assembly=BonVision',
  cv: 'Bonsai.Vision;assembly=Bonsai.Vision',
};

type Settings = Record<string, string | number>;

export const createWindow = (settings: Settings = {}) => op('gl:CreateWindow', settings);

/** A chain of nodes that leads to the output, beside a window. */
export function inWindow(chain: string[], settings: Settings = {}) {
  const edges = chain.map((_, at): Edge => [at + 1, at + 2]);
  return workflow([createWindow(settings), ...chain, output], edges, GL);
}

export const rounded = (times: number[]) => times.map(Math.round);
