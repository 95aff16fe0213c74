export function remembered<Key, Value>(memo: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!memo.has(key)) memo.set(key, make())
  return memo.get(key)!
}
