import type { People, Preview } from '@/lib/model/preview'
import { describeLacking, type WhyApproval } from '@/lib/model/problem'
import { TRIGGERS, type ApprovalRules } from '@/lib/model/requests'
import { count } from '@/lib/model/words'
import { GRANTS, TAKES, type Concern } from './unpreviewed'

const MOST_REASONS = 8

function whoIn({ named: [first], users, roles }: People): string {
  const others = users + roles - 1
  return `${first?.name ?? 'someone'}${others > 0 ? ` and ${count(others, 'other')}` : ''}`
}

const doubt = (triggers: Concern['triggers'], text: string): Concern => ({ triggers, text, isDoubt: true })

/** With `isHandedOver`, the preview's gains are what someone can do who is given a way in. */
export function grantsIn(preview: Preview, isHandedOver = false): Concern[] {
  const concerns: Concern[] = []
  const managing = preview.lines.find((line) => line.direction === 'gained' && line.managesPermissions)
  if (managing) {
    const who = managing.people ? whoIn(managing.people) : 'whoever holds it later'
    const text = isHandedOver
      ? `It gives a way in as ${who}, who can manage permissions.`
      : `It grants permissions management to ${who}.`
    concerns.push({ triggers: ['permissions-management'], text })
  }
  const path = preview.paths.find(({ outcome }) => outcome === 'opened' || outcome === 'promoted')
  if (path) {
    const text = isHandedOver
      ? `It gives a way in as ${whoIn(path.people)}, who has a path to administrator access.`
      : `It opens a path to administrator access ${path.fromOutside ? 'through' : 'for'} ${whoIn(path.people)}.`
    // Whoever can become an administrator can manage permissions.
    concerns.push({ triggers: ['opens-path', 'permissions-management'], text })
  }
  const scope = isHandedOver ? GRANTS : TRIGGERS
  if (preview.gaps.length > 0) concerns.push(doubt(scope, describeLacking(preview.gaps)))
  if (preview.lineCount > preview.lines.length) concerns.push(doubt(GRANTS, 'The preview is too long to list whole.'))
  return [...concerns, ...preview.blindSpots.map((spot) => doubt(scope, spot))]
}

export function concernsOfPreview(preview: Preview): Concern[] {
  const { replay, sessions = [], lockOut, lines } = preview
  const concerns = grantsIn(preview)
  const [refused] = replay?.refused ?? []
  if (refused) {
    const text = `It takes away ${refused.calls[0]?.action}, which ${refused.caller.name} has used.`
    concerns.push({ triggers: TAKES, text })
  } else if (replay?.cannotTell[0]) {
    concerns.push(doubt(TAKES, `It cannot be told whether what is lost is in use. ${replay.cannotTell[0].why}`))
  } else if (replay?.basis.reading) {
    concerns.push(doubt(TAKES, 'The record of use is still being read.'))
  } else if (!replay && lines.some(({ direction, people }) => direction === 'lost' && people)) {
    concerns.push(doubt(TAKES, 'It cannot be told whether what is lost is in use.'))
  }
  if (lockOut) concerns.push({ triggers: TAKES, text: 'It takes away access that the console itself uses.' })
  // Nobody knows who holds a session. One that works again is a grant.
  return [...concerns, ...sessions.map((text) => doubt(text.startsWith('Open sessions') ? TAKES : GRANTS, text))]
}

/** Those that the account's rules ask about, the certain ones first. */
export function whyOf({ require }: ApprovalRules, concerns: Concern[]): WhyApproval[] {
  const asked = require === 'every-change' ? TRIGGERS : require
  const why = concerns
    .toSorted((a, b) => Number(a.isDoubt ?? false) - Number(b.isDoubt ?? false))
    .flatMap(({ triggers, text, isDoubt }): WhyApproval[] => {
      const rule = triggers.find((one) => asked.includes(one))
      return rule ? [{ rule: isDoubt ? 'unknown' : rule, text }] : []
    })
  if (require === 'every-change')
    why.unshift({ rule: 'every-change', text: 'This account requires approval for every change.' })
  return [...new Map(why.map((one) => [one.text, one])).values()].slice(0, MOST_REASONS)
}
