// The builders are also called from plain JavaScript, where a wrong value would become a wrong policy.

export function requireString(value: unknown, what: string): string {
  if (typeof value !== 'string') throw new TypeError(`${what} must be a string, not ${String(value)}.`)
  return value
}

export function requireOneOf<Allowed extends string>(
  value: unknown,
  allowed: readonly Allowed[],
  what: string,
): Allowed {
  const found = allowed.find((candidate) => candidate === value)
  if (!found) throw new TypeError(`${what} must be one of ${allowed.join(', ')}, not ${String(value)}.`)
  return found
}

export function requireIndex(index: number, length: number): number {
  if (!Number.isInteger(index) || index < 0 || index >= length) {
    throw new RangeError(`Statement index ${index} is outside 0 to ${length - 1}.`)
  }
  return index
}

export function listOf<Item>(value: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(value) ? value : [value as Item]
}
