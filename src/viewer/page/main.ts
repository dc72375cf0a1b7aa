import 'uplot/dist/uPlot.min.css';
import './page.css';
import { trailTo, type DiagramNode } from '../drawing/diagram.js';
import type { PageData } from '../protocol.js';
import { describeDifferences, describeNode, paragraph, section } from './details.js';
import { box, html } from './dom.js';
import { GraphPane } from './graph-pane.js';
import { LiveView } from './live-view.js';
import { SearchPanel } from './search-panel.js';

const data = JSON.parse(document.getElementById('data')!.textContent) as PageData;
const { title, diagram, differences } = data;
const graph = new GraphPane(data);
const search = new SearchPanel(diagram);
const live = data.live && new LiveView(diagram, data.live.decoderNode, graph);
const about = box('about');
const help = live
  ? 'Click a node to plot it. Double-click a group, or click its number, to open it.'
  : 'Click a node to see its properties, or a group to open it.';

function describe(selected: DiagramNode | undefined): HTMLElement {
  if (selected !== undefined) return describeNode(diagram, selected, () => graph.open(selected.id));
  const group = trailTo(diagram, graph.group).at(-1);
  return group ? describeNode(diagram, group) : section('About', paragraph(diagram.description), box('hint', help));
}

graph.onSelect = (node) => {
  about.replaceChildren(describe(node));
  about.classList.toggle('chosen', node !== undefined);
  if (node !== undefined) live?.plots.show(node);
};
document.body.append(
  html(
    'header',
    {},
    html('span', { className: 'brand' }, 'shohin'),
    html('h1', {}, title),
    search.input,
    live?.controls,
  ),
  html('main', {}, live?.notice, live?.plots.element, graph.element),
  html(
    'aside',
    {},
    search.element,
    differences && describeDifferences(differences),
    box('panels', live?.printed.element, live?.properties.element, about),
  ),
);
graph.showAddressed();
if (data.live?.decoderNode !== undefined && !graph.hasHistory) graph.scrollTo(data.live.decoderNode, 'start');
void live?.follow();
