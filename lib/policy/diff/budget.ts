class OutOfBudget extends Error {}

/** Comparing patterns and conditions is exponential at worst, so every loop that can grow pays here. */
export class Budget {
  constructor(private left: number) {}

  spend(steps: number): void {
    this.left -= steps
    if (this.left < 0) throw new OutOfBudget()
  }
}

/** Undefined when the budget ran out. */
export function withinBudget<Value>(work: () => Value): Value | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof OutOfBudget) return undefined
    throw error
  }
}
