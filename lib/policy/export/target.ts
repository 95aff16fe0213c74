import type { Policy } from '../document/policy'
import type { PolicyType } from '../grammar/problem'

export interface ExportOptions {
  /** Of the managed policy, or of the role that a trust policy belongs to. */
  readonly name?: string
  readonly path?: string
  readonly description?: string
  /** By default, what the policy's principals and resources suggest. */
  readonly type?: PolicyType
}

/** What the policy is deployed as. A `document` is a resource policy whose resource the user has to supply. */
export type Target = Omit<ExportOptions, 'type'> &
  ({ readonly kind: 'policy' | 'role' | 'document' } | { readonly kind: 'bucket'; readonly bucket: string })

export class ExportError extends Error {
  override readonly name = 'ExportError'
}

function likelyType({ statements }: Policy): PolicyType {
  if (statements.every(({ principals, notPrincipals }) => principals.length + notPrincipals.length === 0))
    return 'identity'
  const aboutRoles = statements.every(
    ({ actions, resources, notResources }) =>
      resources.length + notResources.length === 0 && actions.every((action) => /^sts:/i.test(action)),
  )
  return aboutRoles ? 'trust' : 'resource'
}

function onlyBucket({ statements }: Policy): string | undefined {
  const arns = statements.flatMap(({ resources, notResources }) => [...resources, ...notResources])
  const buckets = new Set(arns.map((arn) => /^arn:[a-z-]+:s3:::([a-z\d.-]+)(?:\/|$)/.exec(arn)?.[1]))
  return buckets.size === 1 ? [...buckets][0] : undefined
}

export function targetOf(
  policy: Policy,
  { type = likelyType(policy), name, path, description }: ExportOptions,
): Target {
  const labels = { name: name || undefined, path: path || undefined, description: description || undefined }
  if (type !== 'resource') return { ...labels, kind: type === 'trust' ? 'role' : 'policy' }
  const bucket = onlyBucket(policy)
  return bucket ? { ...labels, kind: 'bucket', bucket } : { ...labels, kind: 'document' }
}

/** The name as lower-case ASCII words that start with a letter, from which identifiers are made. */
export function nameWords({ name = '', kind }: Target): string[] {
  const spaced = name.slice(0, 128).replace(/([a-z\d])([A-Z])/g, '$1 $2')
  const words = (spaced.match(/[A-Za-z\d]+/g) ?? []).map((word) => word.toLowerCase())
  return /^[a-z]/.test(words[0] ?? '') ? words : [kind === 'role' ? 'role' : 'policy', ...words]
}

export function pascalName(target: Target): string {
  return nameWords(target)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('')
}
