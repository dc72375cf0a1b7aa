import { graph, node, op, workflow, type Edge } from '../support/workflows.js';

type Properties = Record<string, string | number | boolean>;

/** Chains of nodes that run side by side. */
function sideBySide(chains: string[][]): [string[], Edge[]] {
  const edges = chains.flatMap((chain, index) => {
    const first = chains.slice(0, index).flat().length;
    return chain.slice(1).map((_, at): Edge => [first + at, first + at + 1]);
  });
  return [chains.flat(), edges];
}

/** A file in which the prefix `hw` names a package that we do not have. */
export const rig = (...chains: string[][]) =>
  workflow(...sideBySide(chains), {
    hw: 'Lab.Hardware;assembly=Lab.Hardware',
    ard: 'Bonsai.Arduino;assembly=Bonsai.Arduino',
    osc: 'Bonsai.Osc;assembly=Bonsai.Osc',
    wie: 'Bonsai.Windows.Input;assembly=Bonsai.Windows.Input',
    num: 'Bonsai.Numerics;assembly=Bonsai.Numerics',
  });

export const inside = (type: string, Name: string, ...chains: string[][]) =>
  node(type, { Name }, graph(...sideBySide(chains)));
export const group = (Name: string, ...chains: string[][]) => inside('GroupWorkflow', Name, ...chains);

export const subject = (Name: string, kind = 'Publish') => node(`rx:${kind}Subject`, { Name });
export const typedSubject = (Name: string, type: string, kind = 'Publish') =>
  node(`rx:${kind}Subject<sys:${type}>`, { Name });
export const from = (Name: string) => node('SubscribeSubject', { Name });
export const to = (Name: string) => node('MulticastSubject', { Name });
export const member = (Selector: string) => node('MemberSelector', { Selector });
export const expression = (Expression: string) => node('scr:ExpressionTransform', { Expression });
export const delay = (DueTime: string) => op('rx:Delay', { DueTime });
export const timer = (DueTime: string, Period = 'PT0S') => op('rx:Timer', { DueTime, Period });
export const hardware = (type: string, properties: Properties = {}) => op(`hw:${type}`, properties);
export const mapping = (name: string) =>
  node('PropertyMapping', {}, `<PropertyMappings><Property Name="${name}" /></PropertyMappings>`);
