import type { ValueSuggestion } from './value-list'

const VARIABLES = [
  ['${aws:username}', "The calling IAM user's name. A role has none"],
  ['${aws:userid}', "The caller's unique id"],
  ['${aws:PrincipalAccount}', "The caller's account"],
  ['${aws:PrincipalOrgID}', "The caller's organisation"],
  ['${aws:PrincipalTag/team}', "One of the caller's tags. Replace team with its name"],
  ['${aws:ResourceTag/team}', "One of the resource's tags. Replace team with its name"],
  ['${aws:RequestedRegion}', 'The region that is called'],
  ['${aws:SourceIdentity}', 'The source identity of the role session'],
  ['${*}', 'A literal asterisk'],
  ['${?}', 'A literal question mark'],
  ['${$}', 'A literal dollar sign'],
] as const

/** The text with each policy variable that could come next: after a slash, or to finish one begun with `$`. */
export function suggestVariables(typed: string): ValueSuggestion[] {
  const begun = /\$\{?([^${}]*)$/.exec(typed)
  if (!begun && !typed.endsWith('/')) return []
  const before = typed.slice(0, begun?.index)
  const wanted = begun?.[1]?.toLowerCase() ?? ''
  return VARIABLES.filter(([variable]) => variable.toLowerCase().includes(wanted)).map(([label, description]) => ({
    value: before + label,
    label,
    description,
    partial: true,
  }))
}
