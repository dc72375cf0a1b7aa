import type { PlotContent } from '../../protocol.js';
import { DecoderPlot } from './decoder/decoder.js';
import { FieldsPlot } from './fields.js';
import { HeatPlot } from './heat.js';
import type { Plot } from './plot.js';
import { SeriesPlot } from './series.js';
import { TextPlot } from './text.js';
import { TracePlot } from './trace.js';

export function createPlot(first: PlotContent, body: HTMLElement, node: string): Plot<PlotContent> {
  switch (first.kind) {
    case 'text':
      return new TextPlot(body);
    case 'series':
      return new SeriesPlot(body, first.names);
    case 'trace':
      return new TracePlot(body, first.names);
    case 'heat':
      return new HeatPlot(body);
    case 'fields':
      return new FieldsPlot(body);
    case 'decoder':
      return new DecoderPlot(body, first, node);
  }
}
