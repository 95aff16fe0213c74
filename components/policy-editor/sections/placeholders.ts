/** The catalogue writes what a person fills in, in an ARN or a condition key, as `${Name}`. */
const PLACEHOLDER = /\$\{([^}]*)\}/g

export type Filling = Readonly<Record<string, string>>

export function placeholdersOf(template: string): string[] {
  return [...new Set(Array.from(template.matchAll(PLACEHOLDER), ([, name]) => name!))]
}

export function literalsOf(template: string): string[] {
  return template.split(PLACEHOLDER).filter((_, at) => at % 2 === 0)
}

export function fill(template: string, valueOf: (name: string) => string): string {
  return template.replace(PLACEHOLDER, (_, name: string) => valueOf(name))
}

/** The values that turn the template into exactly this text. Each is as short as it can be. */
export function fillingOf(template: string, text: string): Filling | undefined {
  const [head = '', ...literals] = literalsOf(template)
  if (!text.startsWith(head)) return undefined
  // A colon or a slash inside a policy variable separates nothing.
  const masked = text.replace(/\$\{[^${}]*\}/g, (variable) => '_'.repeat(variable.length))
  const filling: Record<string, string> = {}
  let from = head.length
  for (const [at, [, name]] of [...template.matchAll(PLACEHOLDER)].entries()) {
    const literal = literals[at]!
    const to = at === literals.length - 1 ? text.length - literal.length : masked.indexOf(literal, from)
    if (to < from) return undefined
    filling[name!] = text.slice(from, to)
    from = to + literal.length
  }
  return fill(template, (name) => filling[name]!) === text ? filling : undefined
}

/** `BucketName` reads "Bucket name". */
export function labelOf(placeholder: string): string {
  if (placeholder === 'TagKey') return 'Tag name'
  const words = placeholder.replace(/([a-z\d])([A-Z])/g, '$1 $2').toLowerCase()
  return words.charAt(0).toUpperCase() + words.slice(1)
}
