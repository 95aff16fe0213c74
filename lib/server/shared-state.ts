/** One value for the whole process. A module variable will not do, as Next instantiates modules more than once. */
export function shared<T>(name: string, create: () => T): T {
  const store = globalThis as Record<symbol, unknown>
  return (store[Symbol.for(`iamdeck.${name}`)] ??= create()) as T
}
