function normalised(value: unknown): unknown {
  if (Array.isArray(value)) {
    const items = [...new Set(value.map((item) => JSON.stringify(normalised(item))))].sort()
    return items.length === 1 ? normalised(value[0]) : items
  }
  if (typeof value !== 'object' || value === null) return String(value).replace(/^arn:[\w-]+:iam::(\d{12}):root$/, '$1')
  const entries = Object.entries(value).filter(([key, item]) => key !== 'Sid' || item !== '')
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, item]) => [key, normalised(item)]))
}

/** IAM rewrites a trust policy as it stores it: layout, order, lists of one, and an account's id as its root's ARN. */
export function isSameTrust(one: string, other: string): boolean {
  try {
    return JSON.stringify(normalised(JSON.parse(one))) === JSON.stringify(normalised(JSON.parse(other)))
  } catch {
    return one === other
  }
}
