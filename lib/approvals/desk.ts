// A second pair of eyes, whose flow lib/model/requests.ts describes. The engine asks gate.ts before every write.
// subject.ts says what is asked for, without its secrets. review.ts previews it on the account as it is, and parts.ts
// finds the ways in which a set can end halfway. reasons.ts, unpreviewed.ts and assumable.ts say which rules it meets,
// and digest.ts binds an approval to that preview. requests.ts takes a request from one status to the next, people.ts
// says who may, records.ts keeps it, and webhook.ts announces it. delivery.ts carries a rotation's approval on to its
// delivery, and set-states.ts says how far an approved set got.
import type { Change } from '@/lib/changes/engine/change'
import type { ChangeContext, ReadContext } from '@/lib/changes/engine/context'
import type { EvidenceFor } from '@/lib/insights/preview/replay'
import type { Timestamp } from '@/lib/model/entities'
import type { ApprovalRequest, ApprovalRules } from '@/lib/model/requests'
import type { Rights } from '@/lib/model/rights'
import type { Catalogue } from '@/lib/policy/catalogue'

/** Someone as they signed in. */
export interface Person {
  name: string
  /** From the provider. Sessions of earlier releases lack it. */
  personId?: string
  groups: string[]
}

/** What a person may do in the account. */
export interface Standing extends Pick<ChangeContext, 'permit'> {
  rights: Rights
}

/** What it takes to look at requests. */
export interface Reader extends ReadContext {
  rules: ApprovalRules
  catalogue: () => Promise<Catalogue>
  /** Without it, recorded calls are not replayed. */
  evidenceFor?: EvidenceFor
  /** The changes that `find` does not know, because they have server actions of their own. */
  ownChanges: Change[]
  /** By today's settings, and by the person's groups at any sign-in after `seenAt`. Undefined is no access. */
  standingOf: (person: Person, seenAt: Timestamp) => Promise<Standing | undefined>
}

/** One person, at an account that requires approval. */
export interface Desk extends Reader, ChangeContext, Standing {
  person: Person
  /** Tells others of the request's last event. It neither waits nor fails. */
  announce: (request: ApprovalRequest) => void
}

export const isDesk = (context: ChangeContext): context is Desk => context.gate !== undefined
