const SLICE_MS = 10

/** Maps a long list with pauses, so that other requests are served meanwhile. */
export async function inSlices<Item, Value>(items: Iterable<Item>, work: (item: Item) => Value): Promise<Value[]> {
  const values: Value[] = []
  let until = performance.now() + SLICE_MS
  for (const item of items) {
    values.push(work(item))
    if (performance.now() < until) continue
    await new Promise((resume) => setTimeout(resume))
    until = performance.now() + SLICE_MS
  }
  return values
}
