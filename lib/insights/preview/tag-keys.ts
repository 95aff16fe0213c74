import type { Inventory } from '@/lib/model/inventory'

/** Some tools write a slash as `\/`. */
const unescaped = (json: string): string =>
  json.replace(/\\(?:\/|u[\da-fA-F]{4})/g, (escape) => JSON.parse(`"${escape}"`) as string)

/** Whether a document has a key such as `aws:PrincipalTag/team` for one of these tags. Without `whose`, anyone's counts. */
export function asksForTag(
  document: string,
  tagKeys: readonly string[],
  whose: 'principal' | 'resource' | '' = '',
): boolean {
  const text = unescaped(document).toLowerCase()
  return tagKeys.some((key) => text.includes(`${whose}tag/${key.toLowerCase()}`))
}

/** The documents of all managed and inline policies. */
export function identityDocumentsOf({ users, groups, roles, policies }: Inventory): string[] {
  const inline = [...users, ...groups, ...roles].flatMap(({ inlinePolicies }) => inlinePolicies)
  return [...policies, ...inline].map(({ document }) => document)
}
