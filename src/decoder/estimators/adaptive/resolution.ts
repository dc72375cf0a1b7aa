/** Grid points on the longest axis, for one, two, three and more axes. Estimates fall between them, so few will do. */
const LONGEST_STEPS = [64, 26, 18, 10];

/** Steps for axes of these spans. A circular axis has a unit of its own, so it is not compared with the others. */
export function adaptiveSteps(spans: readonly number[], period?: readonly number[] | null): number[] {
  const most = LONGEST_STEPS[Math.min(spans.length, LONGEST_STEPS.length) - 1];
  const longest = Math.max(...spans.filter((_, axis) => !period?.[axis]));
  return spans.map((span, axis) => (period?.[axis] ? most : Math.max(2, Math.ceil((span / longest) * most) || 0)));
}
