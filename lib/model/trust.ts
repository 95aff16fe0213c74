const ROOT_ARN = /^arn:[\w-]+:iam::(\d{12}):root$/

/** `key` is the one that holds the value: only a principal's root ARN means its account's id. */
function normalised(value: unknown, key?: string): unknown {
  if (Array.isArray(value)) {
    const items = [...new Set(value.map((item) => JSON.stringify(normalised(item, key))))].sort()
    return items.length === 1 ? normalised(value[0], key) : items
  }
  if (typeof value !== 'object' || value === null)
    return key === 'AWS' ? String(value).replace(ROOT_ARN, '$1') : String(value)
  const entries = Object.entries(value).filter(([name, item]) => name !== 'Sid' || item !== '')
  return Object.fromEntries(
    entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, item]) => [name, normalised(item, name)]),
  )
}

/** IAM rewrites a trust policy as it stores it: layout, order, lists of one, and an account's id as its root's ARN. */
export function isSameTrust(one: string, other: string): boolean {
  try {
    return JSON.stringify(normalised(JSON.parse(one))) === JSON.stringify(normalised(JSON.parse(other)))
  } catch {
    return one === other
  }
}
