/** A JSON-serialisable map whose keys ignore case, as IAM's names do. */
export type Table<T> = Record<string, T>

// The prefix keeps valid IAM names such as __proto__ and constructor clear of Object.prototype.
const keyOf = (name: string): string => `:${name.toLowerCase()}`

export function find<T>(table: Table<T>, name: string): T | undefined {
  return table[keyOf(name)]
}

export function put<T>(table: Table<T>, name: string, value: T): T {
  table[keyOf(name)] = value
  return value
}

export function remove(table: Table<unknown>, name: string): void {
  delete table[keyOf(name)]
}

export function sizeOf(table: Table<unknown>): number {
  return Object.keys(table).length
}

export function sortedBy<T>(items: readonly T[], sortKey: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, key: sortKey(item) }))
    .sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))
    .map(({ item }) => item)
}

export function byName({ name }: { name: string }): string {
  return name.toLowerCase()
}
