import { itemsUnder, warning, type Advice, type Item, type Subject } from './advice'
import type { Clause } from './clause'

function* adviceOnValue({ catalogue, hasVariables, matcher }: Subject, item: Item): Advice {
  const { value } = item
  if (!value.includes('${')) return
  if (!hasVariables) {
    return yield warning('variable-without-version', item, 'Without "Version": "2012-10-17", a variable is plain text.')
  }
  if (value.lastIndexOf('${') > value.lastIndexOf('}')) {
    return yield warning('unclosed-variable', item, 'This variable lacks its closing }.')
  }
  for (const [, inside = ''] of value.matchAll(/\$\{([^{}]*)\}/g)) {
    const key = inside.split(',', 1)[0]!.trim()
    if (/^[*?$]$/.test(key) || !matcher.spend(60, key.length)) continue
    const known = catalogue?.globalConditionKey(key)
    if (!/^[^:]+:[^:]/.test(key) || (catalogue && !known && /^aws:/i.test(key))) {
      const hint = matcher.hint(key, catalogue?.globalConditionKeys.map((one) => one.key) ?? [])
      return yield warning(
        'unknown-variable',
        item,
        `"${key}" is not a known condition key, so it cannot be filled in.${hint}`,
      )
    }
    if (known?.multiValued) {
      return yield warning('multivalued-variable', item, `${key} can have several values, so it cannot be a variable.`)
    }
  }
}

export function* variableAdvice(subject: Subject, clauses: readonly Clause[]): Advice {
  for (const item of itemsUnder(subject, 'Resource', 'NotResource')) yield* adviceOnValue(subject, item)
  for (const { operator, items } of clauses) {
    const takesVariables = ['String', 'Arn', 'Bool'].includes(operator.family)
    for (const item of items) {
      if (takesVariables) yield* adviceOnValue(subject, item)
      else if (item.value.includes('${'))
        yield warning('variable-not-supported', item, `${operator.base} does not fill in variables.`)
    }
  }
}
