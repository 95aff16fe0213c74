import type { Inventory } from '@/lib/model/inventory'
import { describeGuardrail } from '@/lib/model/organization'
import { count } from '@/lib/model/words'
import { accountOf } from '../account'
import { affectedByMove } from '../mentions'
import { changedTagKeys, type EditedMember } from './edited'
import { asksForTag, identityDocumentsOf } from './tag-keys'

const policiesOf = (amount: number): string => count(amount, 'policy', 'policies')

/** A tag can also decide what others may do to its owner, and which roles let its owner in. */
function ofTag(key: string, inventory: Inventory): string[] {
  const onResource = (document: string): boolean => asksForTag(document, [key], 'resource')
  const asking = [
    ...identityDocumentsOf(inventory).filter(onResource),
    ...inventory.roles.filter(
      ({ trustPolicy }) => onResource(trustPolicy) || asksForTag(trustPolicy, [key], 'principal'),
    ),
  ]
  if (asking.length === 0) return []
  return [`Not compared: ${policiesOf(asking.length)} in which the tag ${key} decides on a resource, or on trust.`]
}

function ofMove({ before, after }: EditedMember, inventory: Inventory): string[] {
  const mentions = before && after && before.arn !== after.arn ? affectedByMove(inventory, before, after) : []
  if (mentions.length === 0) return []
  const names = mentions.slice(0, 5).map(({ place }) => place.name)
  return [
    `Not compared: ${policiesOf(mentions.length)} whose meaning depends on the name or path, such as ${names.join(', ')}.`,
  ]
}

/** A comparison holds a principal's name and path fixed, and does not count RCPs on resources of unknown owner. */
function ofOrganization(members: EditedMember[], tagKeys: Set<string>, inventory: Inventory): string[] {
  const { guardrails } = accountOf(inventory)
  const isMoved = members.some(({ before, after }) => before!.arn !== after!.arn)
  const tagsUnder = (prefix: string): string[] => [...tagKeys].map((key) => `${prefix}/${key.toLowerCase()}`)
  return [...guardrails.all('scp'), ...guardrails.all('rcp')].flatMap((guardrail) => {
    const text = guardrail.policy.policy.toJson().toLowerCase()
    const asked = [...tagsUnder('resourcetag'), ...(guardrail.layer === 'rcp' ? tagsUnder('principaltag') : [])]
    const on =
      isMoved && /aws:(principalarn|username)/.test(text)
        ? 'a name or path'
        : asked.some((key) => text.includes(key)) && 'the tag'
    return on ? `Not compared: ${describeGuardrail(guardrail)}, whose meaning depends on ${on}.` : []
  })
}

/** Ways in which an edit can alter access that a comparison of its holder's own policies does not show. */
export function blindSpotsOf(members: EditedMember[], inventory: Inventory): string[] {
  const kept = members.filter(({ before, after }) => before && after)
  const tagKeys = new Set(kept.flatMap(changedTagKeys))
  return [
    ...[...tagKeys].flatMap((key) => ofTag(key, inventory)),
    ...kept.flatMap((one) => ofMove(one, inventory)),
    ...ofOrganization(kept, tagKeys, inventory),
  ]
}
