interface Page {
  IsTruncated?: boolean
  Marker?: string
}

const PAGE_SIZE = 1000

/**
 * Follows a list to its end. Only IsTruncated marks the end: a page can be short, or empty.
 * The SDK's paginators stop when a marker is missing, which would pass off part of a list as the whole.
 */
export async function allPages<Reply extends Page, Item>(
  fetchPage: (paging: { Marker?: string; MaxItems: number }) => Promise<Reply>,
  itemsOf: (reply: Reply) => Item[] | undefined,
): Promise<Item[]> {
  const items: Item[] = []
  let marker: string | undefined
  for (;;) {
    const reply = await fetchPage({ Marker: marker, MaxItems: PAGE_SIZE })
    items.push(...(itemsOf(reply) ?? []))
    if (!reply.IsTruncated) return items
    if (!reply.Marker || reply.Marker === marker) throw new Error('IAM cut a list short and gave no way to go on.')
    marker = reply.Marker
  }
}
