// A second pair of eyes. The server actions are in app/[account]/actions.ts, and the rules in lib/approvals.
//
// 1. Any write that must wait fails with a problem of the kind `needs-approval`. Its `approval` says why, and holds the
//    `subject` to ask for. So does a viewer's write, where viewers may ask.
// 2. `askForApproval({ subject, reason })` makes a pending request. The read `requests` lists them.
// 3. The read `request` gives one with its `review`: the preview as it is now, and a digest of it.
// 4. Another administrator calls `approveRequest({ id, digest })`, which makes the change, or `declineRequest({ id, note })`.
//    If the preview is no longer the one with that digest, the problem is `changed` and the request stays pending.
// 5. A change with a secret is only `approved`. The requester calls `collectRequest({ id, supplied })`, whose output is
//    that of the change itself. If the preview differs by then, the request is pending again.
//
// The requester can `withdrawRequest({ id })` while it is open, and an open request expires.
import type { Timestamp } from './entities'
import type { SetProgress, Target } from './journal'
import type { Preview } from './preview'
import type { Problem, RequestSubject, WhyApproval } from './problem'

export const TRIGGERS = ['permissions-management', 'opens-path', 'in-use'] as const
export type Trigger = (typeof TRIGGERS)[number]

/** An account's `approval` in the team's settings. */
export interface ApprovalRules {
  require: 'every-change' | Trigger[]
  viewersMayAsk: boolean
  expireAfterHours: number
}

export type RequestStatus =
  | 'pending'
  /** It has a secret, and waits for the requester to collect it. */
  | 'approved'
  | 'running'
  /** For a set: it was started, and `setId` is for following it. */
  | 'done'
  | 'failed'
  | 'declined'
  | 'withdrawn'
  | 'expired'

export interface RequestEvent {
  what: 'asked' | 'approved' | 'declined' | 'withdrawn' | 'collected' | 'reopened' | 'failed'
  at: Timestamp
  /** Absent for what the console did itself. */
  by?: string
  note?: string
}

export interface ApprovalRequest {
  id: string
  status: RequestStatus
  /** Never holds a secret. */
  subject: RequestSubject
  /** What Activity will say, in the past tense. */
  summary: string
  target: Target
  requester: string
  /** Whether whoever reads it is the requester, who may have another name by now. It is not stored. */
  isOwn?: boolean
  reason: string
  why: WhyApproval[]
  askedAt: Timestamp
  expiresAt: Timestamp
  /** It is made only when the requester collects it. */
  isCollected: boolean
  /** What the requester must give again then, because it is never stored. */
  supply?: 'password' | 'certificate'
  /** Whoever approved or declined it. */
  decidedBy?: string
  /** Oldest first. */
  events: RequestEvent[]
  /** Why it failed. */
  problem?: Problem
  setId?: string
  /** How far that set got. Only the list of requests has it, and it is not stored. */
  setState?: SetProgress['state']
}

/** What the requester gives again at collection: the password, or the certificate's files as for an upload. */
export interface Supplied {
  password?: string
  files?: { name: string; base64: string }[]
  passphrase?: string
}

/** What an approver decides on. */
export interface Review {
  /** Each step's sentence. */
  steps: string[]
  /** Absent when no step touches a policy, a group or a tag. */
  preview?: Preview
  /** The users and roles to which the change gives a way in, such as a key, and what those can do. */
  handsOver?: { names: string[]; preview: Preview }
  /** Why there is no preview, when the account may not be read. */
  unreadable?: string
  why: WhyApproval[]
  digest: string
}

export interface RequestDetail extends ApprovalRequest {
  /** Of an open request. */
  review?: Review
  /** Why an open request cannot be made as the account is now. */
  obstacle?: Problem
  /** The preview is no longer the one from when it was asked for or, if it is approved, from when it was approved. */
  hasChanged?: boolean
}

export const MOST_REASON = 500

export const isOpen = ({ status }: Pick<ApprovalRequest, 'status'>): boolean =>
  status === 'pending' || status === 'approved'

const folded = (name: string): string => name.normalize('NFKC').trim().toLowerCase()

/** Providers do not always give a name in the same case. */
export const isSamePerson = (one: string, other: string): boolean => folded(one) === folded(other)
