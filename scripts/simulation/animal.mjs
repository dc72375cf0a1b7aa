/** An animal that forages in a box `size` wide on each axis: its velocity drifts, and it turns at the walls. */
export function forage(random, { axes, size, speed, rate, seconds }) {
  const memory = Math.exp(-1 / (1.5 * rate));
  const place = Array.from({ length: axes }, () => size / 2);
  const velocity = place.map(() => 0);
  return Array.from({ length: seconds * rate + 1 }, () => {
    for (let axis = 0; axis < axes; axis++) {
      velocity[axis] = memory * velocity[axis] + random.normal(0, speed * Math.sqrt(1 - memory ** 2));
      const next = place[axis] + velocity[axis] / rate;
      if (next < 0 || next > size) velocity[axis] *= -1;
      else place[axis] = next;
    }
    return [...place];
  });
}

/** An animal that runs laps of a track, slowing at each end. */
export function runLaps({ size, lapSeconds, rate, seconds }) {
  return Array.from({ length: seconds * rate }, (_, i) => [
    (size / 2) * (1 - Math.cos((2 * Math.PI * i) / (lapSeconds * rate))),
  ]);
}
