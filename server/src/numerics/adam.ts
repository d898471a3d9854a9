/** One of the numbers sought. `step` is about as far as it moves in an early round. */
export interface Unknown {
  step: number;
  least: number;
}

/** Descends from 0 on noisy gradients, by Kingma and Ba's Adam with steps that shrink to nothing. */
export function adam(
  unknowns: Unknown[],
  rounds: number,
  addGradient: (point: Float64Array, gradient: Float64Array) => void,
): Float64Array {
  const [point, gradient, mean, square] = Array.from({ length: 4 }, () => new Float64Array(unknowns.length));
  for (let round = 0; round < rounds; round++) {
    addGradient(point, gradient.fill(0));
    const pace = (1 - round / rounds) * Math.sqrt(1 - 0.99 ** (round + 1));
    unknowns.forEach(({ step, least }, at) => {
      mean[at] += 0.1 * (gradient[at] - mean[at]);
      square[at] += 0.01 * (gradient[at] ** 2 - square[at]);
      if (square[at] > 0) point[at] = Math.max(least, point[at] - (pace * step * mean[at]) / Math.sqrt(square[at]));
    });
  }
  return point;
}
