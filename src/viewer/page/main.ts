import 'uplot/dist/uPlot.min.css';
import './page.css';
import { trailTo, type DiagramNode } from '../drawing/diagram.js';
import type { PageData } from '../protocol.js';
import { describeNode, lines, paragraph, section } from './details.js';
import { box, html } from './dom.js';
import { GraphPane } from './graph-pane.js';
import { LiveView } from './live-view.js';

const data = JSON.parse(document.getElementById('data')!.textContent) as PageData;
const graph = new GraphPane(data);
const live = data.live && new LiveView(data.diagram, data.live.decoderNode, graph);
const about = box('about');
const help = live
  ? 'Click a node to plot it. Double-click a group, or click its number, to open it.'
  : 'Click a node to see its properties, or a group to open it.';

function describe(selected: DiagramNode | undefined): HTMLElement {
  if (selected !== undefined) return describeNode(selected, () => graph.open(selected.id));
  const group = trailTo(data.diagram, graph.group).at(-1);
  return group ? describeNode(group) : section('About', paragraph(data.description), box('hint', help));
}

graph.onSelect = (node) => {
  about.replaceChildren(describe(node));
  if (node !== undefined) live?.plots.show(node);
};
const { differences } = data;
document.body.append(
  html('header', {}, html('span', { className: 'brand' }, 'shohin'), html('h1', {}, data.title), live?.controls),
  html('main', {}, live?.notice, live?.plots.element, graph.element),
  html(
    'aside',
    {},
    live?.properties.element,
    about,
    differences && section('Differences', differences.length > 0 ? lines(differences) : paragraph('There are none.')),
  ),
);
graph.showAddressed();
if (data.live?.decoderNode !== undefined) graph.scrollTo(data.live.decoderNode);
void live?.follow();
