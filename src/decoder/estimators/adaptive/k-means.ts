import type { Random } from '../../random.js';

const MOST_ROUNDS = 25;

function squaredDistance(points: Float64Array, at: number, centre: Float64Array): number {
  let sum = 0;
  for (let axis = 0; axis < centre.length; axis++) sum += (points[at + axis] - centre[axis]) ** 2;
  return sum;
}

/** The centre nearest to the point that starts at `at`. */
export function nearestCentre(points: Float64Array, at: number, centres: readonly Float64Array[]): number {
  let nearest = 0;
  for (let index = 0, least = Infinity; index < centres.length; index++) {
    const distance = squaredDistance(points, at, centres[index]);
    if (distance < least) {
      least = distance;
      nearest = index;
    }
  }
  return nearest;
}

/** k-means++ (Arthur and Vassilvitskii 2007): each centre is drawn in proportion to its squared distance from the rest. */
function firstCentres(points: Float64Array, width: number, count: number, random: Random): Float64Array[] {
  const distances = new Float64Array(points.length / width).fill(Infinity);
  const centres: Float64Array[] = [];
  for (let chosen = Math.floor(random() * distances.length); chosen >= 0;) {
    const centre = points.slice(chosen * width, (chosen + 1) * width);
    if (centres.push(centre) === count) break;
    let total = 0;
    for (let point = 0; point < distances.length; point++) {
      total += distances[point] = Math.min(distances[point], squaredDistance(points, point * width, centre));
    }
    let rest = random() * total;
    chosen = distances.findIndex((distance) => (rest -= distance) < 0);
  }
  return centres;
}

/** Moves the centres until they settle, and gives the sum of the squared distances to them. */
function settle(points: Float64Array, width: number, centres: Float64Array[]): number {
  const sums = new Float64Array(centres.length * width);
  const members = new Float64Array(centres.length);
  let scatter = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = scatter;
    scatter = 0;
    sums.fill(0);
    members.fill(0);
    for (let at = 0; at < points.length; at += width) {
      const nearest = nearestCentre(points, at, centres);
      scatter += squaredDistance(points, at, centres[nearest]);
      members[nearest]++;
      for (let axis = 0; axis < width; axis++) sums[nearest * width + axis] += points[at + axis];
    }
    centres.forEach((centre, index) => {
      for (let axis = 0; axis < width && members[index] > 0; axis++) {
        centre[axis] = sums[index * width + axis] / members[index];
      }
    });
    if (scatter > before * (1 - 1e-4)) break;
  }
  return scatter;
}

/** The best of some tries. There are fewer centres than `count` if there are fewer different points. */
export function kMeans(
  points: Float64Array,
  { width, count, tries, random }: { width: number; count: number; tries: number; random: Random },
): Float64Array[] {
  const results = Array.from({ length: tries }, () => {
    const centres = firstCentres(points, width, count, random);
    return { centres, scatter: settle(points, width, centres) };
  });
  return results.reduce((best, result) => (result.scatter < best.scatter ? result : best)).centres;
}

/** At most so many of the chosen points, evenly spaced among them. */
export function sampleOf(points: Float64Array, width: number, chosen: ArrayLike<number>, most: number): Float64Array {
  const count = Math.min(most, chosen.length);
  const sample = new Float64Array(count * width);
  for (let index = 0; index < count; index++) {
    const at = chosen[Math.floor((index * chosen.length) / count)] * width;
    for (let axis = 0; axis < width; axis++) sample[index * width + axis] = points[at + axis];
  }
  return sample;
}
