import type { AthenaScan } from './athena'
import type { Holder, Timestamp } from './entities'
import type { Day, ScanProgress, TrailSelection, TrailSummary } from './trail'

/** How far back the console reads a trail. */
export const USAGE_DAYS = 90

/** IAM's last-accessed report for one user or role. It counts refused attempts as use. */
export interface LastAccessed {
  completedAt: Timestamp
  /** Those that the principal's identity policies allow. */
  services: {
    prefix: string
    lastAt?: Timestamp
    /** Those that IAM tracks one by one, without the prefix. */
    actions: { name: string; lastAt?: Timestamp }[]
  }[]
}

/** All that is known of what was used. Every part is optional. */
export interface Evidence {
  now: Timestamp
  trail?: {
    name: string
    summary: TrailSummary
    selection?: TrailSelection
    /** One that the files do not show: the trail was stopped, or one of its sources cannot be read. */
    gap?: string
    /** What its table may never show. Unlike a gap, that is no fault that will pass, so nothing waits for it. */
    leftOut?: string
    athena?: AthenaScan
  }
  /** By the ARN of a user or a role. */
  lastAccessed: Map<string, LastAccessed>
  /** Why a source is missing, in one quiet line each. */
  notes: string[]
  /** A source is still being read, so asking again soon will tell more. */
  reading?: Partial<ScanProgress>
}

export type UsageSource = 'trail' | 'last-accessed'

export type UsageAnswer =
  /** The last-accessed report has no count. */
  | { answer: 'used'; source: UsageSource; count?: number; lastAt: Timestamp }
  | { answer: 'not-used'; source: UsageSource; from: Timestamp; to: Timestamp }
  | { answer: 'cannot-tell'; why: string }

/** What an answer rests on. It goes with every one. */
export interface UsageBasis {
  trail?: { name: string; from: Timestamp; to: Timestamp }
  hasLastAccessed: boolean
  /** In which way the trail's period has a gap, if it has. */
  gap?: string
  notes: string[]
  reading?: Partial<ScanProgress>
}

/** Recorded calls of one user or role that a change would have refused. */
export interface RefusedCalls {
  /** A user or role, or for a trust policy whoever assumed the role. */
  caller: Holder | { type: 'outside'; name: string }
  /** Absent when only the last-accessed report shows the use. */
  count?: number
  lastAt: Timestamp
  /** The most used first. */
  calls: { action: string; resource?: string; count?: number; lastAt: Timestamp }[]
  /** How many more entries `calls` would have. */
  unlisted?: number
  /** Why these may have gone through after all: the event lacks the resource, or a condition's value. */
  uncertain?: string
}

/** The recorded calls, replayed against the account as a change would leave it. */
export interface Replay {
  /** The certain ones first, then by how many calls. At most the first few. */
  refused: RefusedCalls[]
  /** Over all callers. */
  totals: { callers: number; calls: number; uncertainCalls: number }
  /** Of the lost actions that nobody is known to need: how many surely went unused, and for how many nobody can tell. */
  unused: number
  cannotTell: { why: string; count: number; actions: string[] }[]
  /** The period for which `unused` holds. */
  unusedSince?: Timestamp
  basis: UsageBasis
}

export interface ActionUsage {
  action: string
  level: string
  usage: UsageAnswer
}

export interface ServiceUsage {
  prefix: string
  title: string
  granted: number
  used: number
  notUsed: number
  cannotTell: number
  /** The service as a whole. */
  usage: UsageAnswer
}

export interface RecordedRefusal {
  caller: Holder
  action: string
  resource?: string
  count: number
  lastAt: Timestamp
  /** AWS's own words, where the event has them. A stranger's text. */
  message?: string
}

/** What a user, a role or a policy grants, beside what was used of it. */
export interface GrantedAndUsed {
  /** For a policy: how many users and roles hold it. */
  holders: number
  services: ServiceUsage[]
  /** Those of the service that was asked for, the used ones first. */
  actions?: ActionUsage[]
  /** Every day of the trail's period. Empty without a trail. */
  days: { day: Day; count: number; denied: number }[]
  refusals: RecordedRefusal[]
  /** Events that stand for no action that we know. */
  unmapped: { source: string; name: string; count: number }[]
  basis: UsageBasis
}
