import type { ReactNode } from 'react'
import { Notice } from '@/components/ui/notice'
import type { Answer } from '@/lib/insights/access/can-do'
import type { Reach } from '@/lib/insights/access/reach'
import { Openings, Origins } from './grants'

function reasonOf({ decision, blockedBy, trustOf, unseen }: Answer): string {
  if (decision === 'allowed') return 'A statement allows it, and none denies it.'
  const layer = {
    identity: 'an identity policy',
    boundary: 'the permissions boundary',
    resource: trustOf ? 'the role’s trust policy' : 'the resource policy',
    scp: 'an SCP',
  }[blockedBy!]
  if (decision === 'explicitDeny') return `A Deny in ${layer} blocks it, whatever else allows it.`
  if (blockedBy === 'identity') return 'No identity policy allows it.'
  if (blockedBy === 'boundary') return 'A policy allows it, but the permissions boundary does not.'
  return unseen.includes('resource')
    ? 'The resource is in another account, so its policy has to allow this, and that was not seen.'
    : `Nothing in ${layer} allows it.`
}

interface VerdictProps {
  /** The request, in words. */
  request: string
  answer: Answer
  /** Where else, or with which keys, the action is allowed. */
  reach: Reach | undefined
  anyResource: boolean
}

export function Verdict({ request, answer, reach, anyResource }: VerdictProps): ReactNode {
  const allowed = answer.decision === 'allowed'
  if (answer.unreadable.length > 0) {
    return (
      <Notice tone="warn" title={`Unknown: ${request}`}>
        <p>
          Could not read {answer.unreadable.join(', ')}. By the rest it is {allowed ? 'allowed' : 'denied'}.
        </p>
      </Notice>
    )
  }
  const isElsewhere = anyResource && !allowed && reach !== undefined && !reach.doubt
  const isOpen = reach?.certainty !== 'allowed' && reach !== undefined
  const needsPolicy = answer.blockedBy === 'resource' && answer.unseen.includes('resource')
  const word = needsPolicy ? 'Unknown' : isElsewhere ? 'Allowed in part' : allowed ? 'Allowed' : 'Denied'
  return (
    <Notice
      tone={needsPolicy || isElsewhere || isOpen ? 'warn' : allowed ? 'good' : 'danger'}
      title={`${word}: ${request}`}
    >
      <p>{isElsewhere ? 'It is allowed only as follows.' : reasonOf(answer)}</p>
      {isOpen && !isElsewhere && <p>{reach.doubt ?? 'Other values of the keys below can change that.'}</p>}
      {reach && (anyResource || isOpen) && <Openings openings={reach.openings} bare={!anyResource} />}
      {reach && !allowed && <Origins origins={reach.origins} />}
    </Notice>
  )
}
