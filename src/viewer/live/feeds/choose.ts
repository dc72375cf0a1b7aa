import type { PlotKind } from '../../../compiler/for-tools.js';
import { isList, isNumeric, nonNullable, type Type } from '../../../dotnet/index.js';
import type { PlotData } from '../../protocol.js';
import { isGrid, preview } from '../preview.js';
import type { Feed, Seconds } from './feed.js';
import { LatestFeed } from './latest.js';
import { cellsOf, channelsOf, pointIn, readChannels } from './numbers.js';
import { heatOf, type Grid } from './raster.js';
import { SampledFeed } from './sampled.js';

/** Chooses a plot when the first element comes, since for Object and Dynamic only that shows the type. */
export class FeedByType implements Feed {
  private chosen: Feed | undefined;

  constructor(
    private readonly type: Type,
    private readonly seconds: Seconds,
    /** What the operator asks for. It is followed where the elements allow. */
    private readonly wanted?: PlotKind,
  ) {}

  take(value: unknown, count: number): void {
    try {
      this.chosen ??= choose(this.type, value, this.seconds, this.wanted);
    } catch {
      // A user's own class may throw from a member.
      this.chosen = textFeed(this.type, this.seconds);
    }
    this.chosen.take(value, count);
  }

  read(cursor: number): PlotData | undefined {
    return this.chosen?.read(cursor);
  }
}

function choose(declared: Type, first: unknown, seconds: Seconds, wanted?: PlotKind): Feed {
  if (wanted === 'text') return textFeed(declared, seconds);
  const type = nonNullable(declared);
  const isNumbers = isList(first) && (type.kind === 'array' || type.kind === 'list') && isNumeric(type.args[0]);
  const isOverTime = wanted === 'series' || wanted === 'trace';
  if (isGrid(first) && !isOverTime) return new LatestFeed<Grid>(heatOf);
  if (isNumbers && !isOverTime) return new LatestFeed<number[]>((data) => heatOf({ shape: [data.length], data }));
  const channels = isGrid(first) || isNumbers ? cellsOf(first) : channelsOf(type, first);
  if (channels.length === 0) return textFeed(declared, seconds);
  if (wanted === 'heat') {
    return new LatestFeed((value) => heatOf({ shape: [channels.length], data: readChannels(channels, value) }));
  }
  const asked = wanted === 'trace' && channels.length > 1 ? channels.slice(0, 2) : undefined;
  const point = wanted === 'series' ? undefined : (pointIn(channels) ?? asked);
  const names = (point ?? channels).map(({ name }) => name || 'value');
  return new SampledFeed(
    seconds,
    (value) => readChannels(point ?? channels, value),
    (samples, cursor) => ({ kind: point ? 'trace' : 'series', names, samples, cursor }),
  );
}

function textFeed(type: Type, seconds: Seconds): Feed {
  return new SampledFeed(
    seconds,
    (value) => preview(type, value),
    (samples, cursor) => ({ kind: 'text', samples, cursor }),
  );
}
