import { readCaller, type Caller } from '../evaluate/caller'
import type { Rule } from '../evaluate/rule'

export interface NamedCaller {
  /** As the policy writes it. */
  label: string
  caller: Caller
}

/** One caller for each way in which the rules' principals can match. The first is a stranger. */
export function callersFor(rules: readonly Rule[]): NamedCaller[] {
  const ids = [...new Set(rules.flatMap(({ principals }) => principals.items.map(({ id }) => id)))].filter(
    (id) => id !== '*',
  )
  const hasNotPrincipal = rules.some(({ principals }) => principals.negated)
  let unnamedAccount = 444455556666
  while (ids.some((id) => id.includes(String(unnamedAccount)))) unnamedAccount++
  let someUser = 'user/example'
  while (ids.some((id) => id.endsWith(someUser))) someUser += '-2'

  const partition = ids.map((id) => readCaller(id).partition).find(Boolean) ?? 'aws'
  const named = ids.flatMap((label): [string, string][] => {
    const root = /^\d{12}$/.test(label) ? `arn:${partition}:iam::${label}:root` : label
    if (readCaller(root).kind !== 'root') return [[label, label]]
    const user: [string, string] = [label, root.replace(/root$/, someUser)]
    return hasNotPrincipal ? [user, [root, root]] : [user]
  })
  const stranger: [string, string] = ['*', `arn:${partition}:iam::${unnamedAccount}:${someUser}`]
  const byCaller = new Map([stranger, ...named].map(([label, id]) => [id, label]))
  return [...byCaller].map(([id, label]) => ({ label, caller: readCaller(id) }))
}
