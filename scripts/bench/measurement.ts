export interface Measurement {
  name: string
  ours: number
  baseline: number
  baselineName: string
  /** Of both numbers. Less is better. */
  unit: string
  /** Ours is at most this many times the baseline, or is at least this many times as fast. Without one, only `limit` counts. */
  target?: { atMost: number } | { fasterBy: number }
  /** The most that ours may be, in `unit`, whatever the baseline. */
  limit?: number
  note?: string
}

export function meetsTarget({ ours, baseline, target, limit = Infinity }: Measurement): boolean {
  if (!(ours <= limit)) return false
  if (!target) return true
  return 'atMost' in target ? ours <= baseline * target.atMost : ours * target.fasterBy <= baseline
}

/** By nearest rank, with `rank` from 0 to 100. */
export function percentile(samples: readonly number[], rank: number): number {
  if (samples.length === 0) throw new RangeError('There are no samples.')
  return samples.toSorted((a, b) => a - b)[Math.max(0, Math.ceil((rank * samples.length) / 100) - 1)]!
}

export async function timed<Result>(work: () => Result | Promise<Result>): Promise<{ ms: number; result: Result }> {
  const start = performance.now()
  const result = await work()
  return { ms: performance.now() - start, result }
}
