import type { Diagram } from '../drawing/diagram.js';
import type { Likeness } from './likeness.js';
import { FARTHEST, Side, type Link } from './side.js';

/** With more pairs than this to weigh, equal nodes are paired in their order first. */
const MOST_WEIGHED = 10_000;
const ROUNDS = 4;
/** What a neighbour's likeness counts for, beside a node's own. */
const NEIGHBOUR_WEIGHT = 0.6;

interface Candidate {
  readonly old: number;
  readonly now: number;
  /** How alike they are in themselves. */
  readonly own: number;
  /** The same, together with all that is around them. */
  score: number;
}

type KeyOf = (side: Side, node: number) => string;

/**
 * For each node of `older` that is still in `newer`, its position there. Files give nodes no identity, so what is equal
 * beyond doubt is paired first. The rest are paired by how much they and their neighbours have in common.
 */
export function matchNodes(older: Diagram, newer: Diagram, likeness: Likeness): Map<number, number> {
  return new Matching(new Side(older, likeness), new Side(newer, likeness), likeness).finish();
}

/** The best that has no equal rival for either of its nodes. Twins wait, since other pairs may yet tell them apart. */
function surest(candidates: readonly Candidate[]): Candidate {
  const ranked = candidates.toSorted((a, b) => b.score - a.score);
  const [byOld, byNow] = [new Map<number, Candidate>(), new Map<number, Candidate>()];
  const contested = new Set<Candidate>();
  for (const each of ranked) {
    for (const rival of [byOld.get(each.old), byNow.get(each.now)]) {
      if (rival !== undefined) contested.add(each);
      if (rival !== undefined && rival.score - each.score < 1e-9) contested.add(rival);
    }
    if (!byOld.has(each.old)) byOld.set(each.old, each);
    if (!byNow.has(each.now)) byNow.set(each.now, each);
  }
  return ranked.find((each) => !contested.has(each)) ?? ranked[0];
}

class Matching {
  constructor(
    private readonly before: Side,
    private readonly after: Side,
    private readonly likeness: Likeness,
  ) {}

  finish(): Map<number, number> {
    const surroundings =
      (distance: number): KeyOf =>
      (side, node) =>
        side.surroundings[distance][node];
    const operator: KeyOf = (side, node) => side.nodes[node].operator;
    const name: KeyOf = (side, node) => `${operator(side, node)} ${side.nodes[node].label}`;
    const isTooMany = (): boolean =>
      this.alike(operator).reduce((sum, [olds, news]) => sum + olds.length * news.length, 0) > MOST_WEIGHED;

    this.pairInOrder((side, node) => side.places[node]);
    for (const keyOf of [surroundings(FARTHEST), surroundings(2), surroundings(0), name, operator]) {
      if (isTooMany()) this.pairInOrder(keyOf);
    }
    this.pairByScore(this.alike(operator));
    return this.before.partners;
  }

  /** The unpaired nodes of each version that share a key. */
  private alike(keyOf: KeyOf): [olds: number[], news: number[]][] {
    const groups = new Map<string, [number[], number[]]>();
    [this.before, this.after].forEach((side, version) => {
      for (const node of side.unpaired) {
        const key = keyOf(side, node);
        if (!groups.has(key)) groups.set(key, [[], []]);
        groups.get(key)![version].push(node);
      }
    });
    return [...groups.values()];
  }

  private isFree(old: number, now: number): boolean {
    return !this.before.partners.has(old) && !this.after.partners.has(now);
  }

  private pair(old: number, now: number): void {
    this.before.partners.set(old, now);
    this.after.partners.set(now, old);
  }

  /** The rarest first. Each pair takes its equal neighbours with it, so that twins' parts are not mixed up. */
  private pairInOrder(keyOf: KeyOf): void {
    for (const [olds, news] of this.alike(keyOf).sort(([a], [b]) => a.length - b.length)) {
      let next = 0;
      for (const old of olds) {
        while (next < news.length && this.after.partners.has(news[next])) next += 1;
        if (next < news.length && this.isFree(old, news[next])) this.pairWithNeighbours(old, news[next]);
      }
    }
  }

  private pairWithNeighbours(first: number, partner: number): void {
    const { before, after } = this;
    this.pair(first, partner);
    const queue = [first];
    for (const old of queue) {
      for (const { other, way, branch } of before.links[old]) {
        const isTwin = (link: Link): boolean =>
          link.way === way &&
          link.branch === branch &&
          after.surroundings[0][link.other] === before.surroundings[0][other];
        const twin = after.links[before.partners.get(old)!].find(isTwin);
        if (twin === undefined || !this.isFree(other, twin.other)) continue;
        this.pair(other, twin.other);
        queue.push(other);
      }
    }
  }

  /** The surest first, and each pair then speaks for its neighbours. */
  private pairByScore(groups: readonly [olds: number[], news: number[]][]): void {
    const { before, after } = this;
    let candidates = groups.flatMap(([olds, news]) =>
      olds.flatMap((old) =>
        news.map((now): Candidate => {
          const own = this.likeness.between(before.nodes[old], after.nodes[now]);
          return { old, now, own, score: own };
        }),
      ),
    );
    const keyOf = (old: number, now: number): number => old * after.nodes.length + now;
    const byNodes = new Map(candidates.map((each) => [keyOf(each.old, each.now), each]));
    const scoreOf = (old: number, now: number): number => {
      if (before.partners.get(old) === now) return 1;
      const candidate = this.isFree(old, now) ? byNodes.get(keyOf(old, now)) : undefined;
      return candidate === undefined ? 0 : 0.2 + 0.8 * candidate.score;
    };
    const weigh = ({ old, now, own }: Candidate): number =>
      (1 - NEIGHBOUR_WEIGHT) * own + NEIGHBOUR_WEIGHT * this.neighbourhood(old, now, scoreOf);
    for (let round = 0; round < ROUNDS; round++) {
      candidates.map(weigh).forEach((score, index) => (candidates[index].score = score));
    }

    while (candidates.length > 0) {
      const best = surest(candidates);
      const isTaken = this.isPlausible(best, scoreOf);
      if (isTaken) this.pair(best.old, best.now);
      candidates = candidates.filter((each) => each !== best && this.isFree(each.old, each.now));
      if (!isTaken) continue;
      const [olds, news] = [before.links[best.old], after.links[best.now]].map(
        (links) => new Set(links.map(({ other }) => other)),
      );
      for (const each of candidates) if (olds.has(each.old) || news.has(each.now)) each.score = weigh(each);
    }
  }

  /** From 0 to 1: how well the edges of one node answer to those of the other. */
  private neighbourhood(old: number, now: number, scoreOf: (old: number, now: number) => number): number {
    const [ours, theirs] = [this.before.links[old], new Set(this.after.links[now])];
    const count = ours.length + theirs.size;
    let sum = 0;
    for (const { other, way, branch } of ours) {
      let best: { link?: Link; score: number } = { score: 0 };
      for (const link of theirs) {
        // An edge that has become another input still joins the same nodes.
        const share = link.way === way ? 1 : link.way[0] === way[0] ? 0.8 : 0;
        const score = share && share * (link.branch === branch ? 1 : 0.99) * scoreOf(other, link.other);
        if (score > best.score) best = { link, score };
      }
      if (best.link !== undefined) theirs.delete(best.link);
      sum += best.score;
    }
    return count === 0 ? 1 : (2 * sum) / count;
  }

  /** Whether there is more to it than that one node has gone, and another of the same operator has come. */
  private isPlausible({ old, now, own }: Candidate, scoreOf: (old: number, now: number) => number): boolean {
    const [was, is] = [this.before.nodes[old], this.after.nodes[now]];
    if (own >= 0.36 || (was.label === is.label && was.label !== was.typeName)) return true;
    const isAlone = this.before.links[old].length + this.after.links[now].length === 0;
    return isAlone
      ? was.inside === undefined || was.include !== undefined
      : this.neighbourhood(old, now, scoreOf) > 0.25;
  }
}
