'use client'

import { ChevronRight } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Names } from '@/components/preview/names'
import { describePeople, sizeOf } from '@/components/preview/wording'
import { Notice } from '@/components/ui/notice'
import { describeParty } from '@/lib/model/escalation'
import type { PathChange, Preview } from '@/lib/model/preview'
import { PathDrawing } from './path-drawing'

const AT_FIRST = 3

function sentenceOf({ outcome, people, fromOutside, steps }: PathChange, isHandedOver = false): string {
  const isOne = sizeOf(people) === 1
  const ours = isOne ? people.named[0]!.name : describePeople(people)
  if (outcome === 'promoted' && isHandedOver) return `${ours} ${isOne ? 'is an administrator' : 'are administrators'}.`
  if (outcome === 'promoted') return `${ours} ${isOne ? 'becomes an administrator' : 'become administrators'}.`
  const who = fromOutside ? `From outside, ${describeParty(steps[0]!.from)}` : ours
  const can = outcome === 'closed' ? 'can no longer' : steps.some(({ dependsOn }) => dependsOn) ? 'may' : 'can'
  const still =
    outcome === 'remains' ? (can === 'may' ? ' still be able to' : ' still') : can === 'may' ? ' be able to' : ''
  const what = steps.at(-1)!.administrator ? 'become an administrator' : 'get more access than was given'
  return `${who} ${can}${still} ${what}${fromOutside ? `, through ${ours}` : ''}.`
}

interface Common {
  showAll: () => void
  /** The change gives a way in to people who have these paths already. */
  isHandedOver?: boolean
}

function Change({
  change,
  isOpen,
  showAll,
  isHandedOver,
}: Common & { change: PathChange; isOpen: boolean }): ReactNode {
  const { people, steps } = change
  const sentence = sentenceOf(change, isHandedOver)
  if (steps.length === 0 && sizeOf(people) === 1) return <li className="pl-4.5">{sentence}</li>
  return (
    <li>
      <details open={isOpen} className="group/path">
        <summary className="flex min-h-6 cursor-pointer list-none items-start gap-1 rounded py-0.5">
          <ChevronRight aria-hidden className="mt-0.75 size-3.5 shrink-0 text-muted group-open/path:rotate-90" />
          {sentence}
        </summary>
        <div className="my-1 space-y-2 rounded-md border bg-raised p-2.5">
          {sizeOf(people) > 1 && <Names label="Who" people={people} onShowAll={showAll} />}
          {steps.length > 0 && <PathDrawing label={`Path of ${people.named[0]!.name}`} steps={steps} newTab />}
        </div>
      </details>
    </li>
  )
}

interface ChangesProps extends Common {
  label: string
  changes: PathChange[]
}

function Changes({ label, changes, ...common }: ChangesProps): ReactNode {
  const [all, setAll] = useState(false)
  const shown = all ? changes : changes.slice(0, AT_FIRST)
  return (
    <>
      <ul aria-label={label}>
        {shown.map((change, at) => (
          <Change key={at} change={change} isOpen={at === 0 && change.outcome === 'opened'} {...common} />
        ))}
      </ul>
      {shown.length < changes.length && (
        <button type="button" className="link" onClick={() => (setAll(true), common.showAll())}>
          Show the others
        </button>
      )}
    </>
  )
}

const NOTICES = [
  {
    outcomes: ['opened', 'promoted'],
    tone: 'warn',
    title: 'This opens a way to escalate privileges.',
    label: 'Privilege escalation',
  },
  {
    outcomes: ['remains'],
    tone: 'neutral',
    title: 'This takes one way to escalate away, but another remains.',
    label: 'Paths that remain',
  },
  { outcomes: ['closed'], tone: 'good', title: 'This closes a way to escalate privileges.', label: 'Closed paths' },
] as const

/** In a preview: the paths that the change opens and closes. */
export function PathChanges({ preview: { paths, pathCount }, ...common }: Common & { preview: Preview }): ReactNode {
  return (
    <>
      {NOTICES.map(({ outcomes, tone, title, label }) => {
        const changes = paths.filter(({ outcome }) => outcomes.some((one) => one === outcome))
        const unlisted = changes.includes(paths.at(-1)!) ? pathCount - paths.length : 0
        const isPromotion = changes.every(({ outcome }) => outcome === 'promoted')
        return (
          changes.length > 0 && (
            <Notice key={label} tone={tone} title={isPromotion ? 'This gives administrator access.' : title}>
              <Changes label={label} changes={changes} {...common} />
              {unlisted > 0 && (
                <p className="text-xs text-muted">
                  {unlisted.toLocaleString('en')} more paths change, and are not listed.
                </p>
              )}
            </Notice>
          )
        )
      })}
    </>
  )
}
