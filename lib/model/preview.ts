import type { Holder, Timestamp } from './entities'
import type { PathStep } from './escalation'
import type { GuardrailName, Organization } from './organization'
import type { Problem } from './problem'
import type { Replay } from './usage'

export interface People {
  users: number
  roles: number
  /** The first of them. */
  named: Holder[]
}

export interface ServiceActions {
  prefix: string
  title: string
  count: number
  /** `total` is how many actions of that level the service has. */
  levels: { level: string; count: number; total: number }[]
  /** The first of them, without the prefix. */
  names: string[]
}

export interface FoldedActions {
  count: number
  /** The first few, the most sensitive first. */
  first: string[]
  /** Wildcards whose actions beyond the catalogue are included. */
  wildcards: string[]
  everything: boolean
  /** Given when it is every action but these few, and the organization refuses some. */
  allBut?: number
  serviceCount: number
  services: ServiceActions[]
}

export interface Place {
  resource: string
  except: string[]
  partly: boolean
}

/** One sentence: who gains or loses which actions, and where. */
export interface PreviewLine {
  direction: 'gained' | 'lost'
  /** Absent for a future holder, and for a trust policy. */
  people?: People
  /** In a trust policy, who it is about. `*` is anyone. */
  principal?: string
  /** The role whose trust policy it is. */
  role?: string
  actions: FoldedActions
  places: Place[]
  conditionKeys: string[]
  /** When a temporary grant ends this gain. */
  until?: Timestamp
  /** Why it is not certain, if it is not. */
  undecided?: string
  managesPermissions: boolean
  /** Whether `sts:AssumeRole` is among the actions. */
  assumesRoles?: true
  example?: { principal?: string; action: string; resource: string; context: Record<string, string> }
  /** Others whom the change reaches, and who have all of this before and after. */
  haveAnyway?: People
  /** Others whom the change reaches, and whom a Deny or a boundary keeps from it. */
  heldBack?: People
  /** The SCPs and RCPs that leave only part of it. */
  limitedBy?: GuardrailName[]
  /** For a line of `organization.refused`. */
  refusedBy?: GuardrailName
}

export interface OpenedEscalation {
  name: string
  why: string
  people: People
}

/** What a change does to one way to administrator access, for all who share it. */
export interface PathChange {
  /** `promoted`: they become administrators, with no step to take. `remains`: they lose one way, and have this other. */
  outcome: 'opened' | 'promoted' | 'remains' | 'closed'
  /** For a path from outside, the role by which it enters. */
  people: People
  fromOutside: boolean
  /** Those of the first of `people`. */
  steps: PathStep[]
}

export interface LockOut {
  holder: Holder
  /** What the console calls, and would lose. */
  actions: string[]
  /** Those without which this change cannot be taken back from here. */
  undoActions: string[]
  /** Its role's trust policy lets fewer callers in. */
  trustNarrowed: boolean
  /** The console assumes this role as `holder`, and could no longer. */
  assumes?: string
}

export interface Preview {
  /** `future`: nobody is reached, so the lines are about whoever holds it later. */
  about: 'people' | 'future' | 'trust'
  /** Users and roles whose policies or tags change, and how many of them gain, lose, or perhaps do. */
  tally: { reached: number; gain: number; lose: number; undecided: number; unchanged: number }
  /** The most sensitive first. */
  lines: PreviewLine[]
  lineCount: number
  /** The paths that it opens, by the method of their first step. */
  escalations: OpenedEscalation[]
  /** The first of them, in the order of `outcome`, and within each those from outside first. */
  paths: PathChange[]
  pathCount: number
  lockOut?: LockOut
  /** Present when all that the change gives are temporary grants with this end. */
  until?: Timestamp
  /** With `until`: someone whom it reaches has all of the same without an end. */
  heldAlready?: boolean
  /** What happens to sessions that are already open. The lines are about new ones. */
  sessions?: string[]
  organization: {
    state: Organization['state']
    /** Why SCPs and RCPs are not seen, if they were asked for. */
    reason?: string
    /** What would be gained or lost, if the organization did not refuse it anyway. None of it is among `lines`. */
    refused: PreviewLine[]
    /** The gains hold only in the regions that these SCPs allow. */
    regionLocks: GuardrailName[]
  }
  /** Why the answer may be incomplete, beyond the layers that are not seen. */
  blindSpots: string[]
  /** What the change is known to leave undone, such as a key that cannot be brought back. */
  caveat?: string
  /** Present when someone loses something. */
  replay?: Replay
  gaps: Problem[]
  readAt: Timestamp
}

/** Nothing differs, and nothing that could have differed went unread. */
export const changesNothing = ({ lineCount, blindSpots, gaps }: Preview): boolean =>
  lineCount + blindSpots.length + gaps.length === 0
