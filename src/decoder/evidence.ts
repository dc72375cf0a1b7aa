import type { Evidence, Term } from './plan.js';

/** Evidence that is written row by row, in lists that are used again for each batch. */
export class EvidenceBuilder implements Evidence {
  rows = 0;
  readonly starts = [0];
  readonly terms: Term[] = [];
  readonly weights: number[] = [];
  private entries = 0;

  clear(): void {
    this.rows = this.entries = 0;
  }

  add(term: Term, weight: number): void {
    this.terms[this.entries] = term;
    this.weights[this.entries++] = weight;
  }

  endRow(): void {
    this.starts[++this.rows] = this.entries;
  }
}
