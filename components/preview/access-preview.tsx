'use client'

import { Equal, EyeOff, LoaderCircle, RotateCw } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { InventoryProgress } from '@/components/data/inventory-progress'
import { PathChanges } from '@/components/paths/path-changes'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { Time } from '@/components/ui/time'
import { describeGuardrail } from '@/lib/model/organization'
import { changesNothing, type Preview } from '@/lib/model/preview'
import { describeLacking } from '@/lib/model/problem'
import { EndingWarnings } from './ending-warnings'
import { Line } from './line'
import { InUse, UnusedActions } from './replay'
import { hasRefusedCalls } from './replay-consent'
import type { Previewing } from './use-preview'
import { LockOutWarning } from './warnings'
import { describeNoChange, verbOfHolding } from './wording'

const AT_FIRST = 4
const REFUSED_AT_FIRST = 2
const NOTHING_HELD = { title: 'Nothing for now.', detail: 'Whatever is granted later is handed over too.' }

function Tally({ preview: { tally, about, lineCount } }: { preview: Preview }): ReactNode {
  if (about === 'future' && lineCount > 0)
    return <span className="text-xs text-muted">It reaches no user or role yet</span>
  if (tally.reached < 2) return null
  const parts = [
    ['good', tally.gain, tally.gain === 1 ? 'gains' : 'gain'],
    ['danger', tally.lose, tally.lose === 1 ? 'loses' : 'lose'],
    ['warn', tally.undecided, 'undecided'],
    ['neutral', tally.unchanged, 'unchanged'],
  ] as const
  return (
    <div className="flex flex-wrap gap-1.5">
      {parts.map(
        ([tone, amount, word]) =>
          amount > 0 && (
            <Badge key={tone} tone={tone}>
              {amount.toLocaleString('en')} {word}
            </Badge>
          ),
      )}
    </div>
  )
}

interface LinesProps {
  preview: Preview
  showAll: () => void
  isHandedOver?: boolean
}

function Lines({ preview, showAll, isHandedOver }: LinesProps): ReactNode {
  const [all, setAll] = useState(false)
  const { lines, lineCount } = preview
  if (lineCount === 0) {
    const { title, detail } = isHandedOver && changesNothing(preview) ? NOTHING_HELD : describeNoChange(preview)
    return (
      <p className="flex gap-2.5 p-3">
        <Equal aria-hidden className="size-5 shrink-0 rounded-full bg-hover p-0.75 text-muted" />
        <span>
          <strong className="font-semibold">{title}</strong> <span className="text-muted">{detail}</span>
        </span>
      </p>
    )
  }
  const shown = all ? lines : lines.slice(0, AT_FIRST)
  const rest = lineCount - shown.length
  function showRest(): void {
    setAll(true)
    if (lines.length < lineCount) showAll()
  }
  return (
    <>
      <ul aria-label="Gained and lost" className="divide-y">
        {shown.map((line, at) => (
          <Line key={at} line={line} verb={isHandedOver ? verbOfHolding(line) : undefined} onShowAll={showAll} />
        ))}
      </ul>
      {rest > 0 && (
        <div className="px-3 py-2 text-xs text-muted">
          {all ? (
            `${rest.toLocaleString('en')} more are not shown.`
          ) : (
            <Button size="sm" onClick={showRest}>
              Show {rest.toLocaleString('en')} more
              {lines.slice(AT_FIRST).some(({ direction }) => direction === 'lost') && ', with losses'}
            </Button>
          )}
        </div>
      )}
    </>
  )
}

/** What the change would give or take, if the organization did not refuse it anyway. */
function Refused({ preview, showAll }: { preview: Preview; showAll: () => void }): ReactNode {
  const [all, setAll] = useState(false)
  const { refused, regionLocks } = preview.organization
  const shown = all ? refused : refused.slice(0, REFUSED_AT_FIRST)
  return (
    <>
      {refused.length > 0 && (
        <ul aria-label="Refused by the organization" className="divide-y">
          {shown.map((line, at) => (
            <Line key={at} line={line} onShowAll={showAll} />
          ))}
        </ul>
      )}
      {shown.length < refused.length && (
        <div className="px-3 py-2">
          <Button size="sm" onClick={() => setAll(true)}>
            Show more that the organization refuses
          </Button>
        </div>
      )}
      {regionLocks.length > 0 && (
        <p className="px-3 py-2 text-xs wrap-anywhere text-muted">
          Gains hold only in the regions allowed by {regionLocks.map(describeGuardrail).join(', and by ')}.
        </p>
      )}
    </>
  )
}

function Unseen({ preview }: { preview: Preview }): ReactNode {
  const { about, lines, blindSpots, gaps, readAt, organization } = preview
  const { state, reason } = organization
  const scps = state === 'unseen' && !reason ? 'SCPs, ' : ''
  const lacking = gaps.length > 0 ? [`Part of the account is unknown. ${describeLacking(gaps)}`] : []
  const callers = lines.some(({ principal }) => principal !== undefined) ? 'the callers’ own policies, ' : ''
  const unseen =
    about === 'trust' ? 'the callers’ own policies and SCPs' : `${callers}${scps}resource policies and session policies`
  return (
    <div className="flex gap-2.5 bg-sunken px-3 py-2 text-xs wrap-anywhere text-muted">
      <EyeOff aria-hidden className="mx-0.75 mt-px size-3.5 shrink-0" />
      <div className="space-y-0.5">
        {[...blindSpots, ...lacking].map((spot) => (
          <p key={spot} className="font-medium text-warn">
            {spot}
          </p>
        ))}
        {reason && <p>Not seen: SCPs and RCPs. {reason.charAt(0).toUpperCase() + reason.slice(1)}</p>}
        <p>
          {reason ? 'Also not seen' : 'Not seen'}: {unseen}. The account was read <Time at={readAt} />.
        </p>
      </div>
    </div>
  )
}

interface AccessPreviewProps extends Previewing {
  title?: string
  /** For someone who only looks on, and so has no warning to accept. */
  withoutTicks?: boolean
  /** The gains are what someone can do already, to whom the change gives a way in. */
  isHandedOver?: boolean
}

/** Who gains and loses what through a change that has not been made yet. */
export function AccessPreview({
  title = 'Effect on access',
  withoutTicks,
  isHandedOver,
  ...previewing
}: AccessPreviewProps): ReactNode {
  const { idle, isRefused, preview, problem, showAll, retry, callsConsent, ...consent } = previewing
  if (idle) return null
  const again = (
    <Button size="sm" icon={RotateCw} onClick={retry}>
      Check again
    </Button>
  )
  if (problem && isRefused) {
    return (
      <Notice tone="danger" title={problem.message}>
        {problem.advice}
      </Notice>
    )
  }
  if (!preview && problem) {
    return (
      <Notice tone="warn" title="The effect on access is unknown." action={again}>
        <p>{problem.message}</p>
        <p className="text-muted">You can still make the change.</p>
      </Notice>
    )
  }
  const replay = preview?.replay
  const isInUse = hasRefusedCalls(replay)
  return (
    <section aria-label={title} aria-busy={!preview} className="flex flex-col gap-3">
      {replay && isInUse && <InUse replay={replay} consent={withoutTicks ? undefined : callsConsent} />}
      {problem && replay?.basis.reading && (
        <Notice tone="warn" title="The search for calls stopped before its end." action={again}>
          {problem.message}
        </Notice>
      )}
      {preview?.lockOut && <LockOutWarning lockOut={preview.lockOut} {...(withoutTicks ? {} : consent)} />}
      {preview?.sessions && (
        <Notice tone="warn" title="This affects sessions that are already open.">
          {preview.sessions.join(' ')}
        </Notice>
      )}
      {preview && <EndingWarnings preview={preview} />}
      {preview && <PathChanges preview={preview} showAll={showAll} isHandedOver={isHandedOver} />}
      <div className="divide-y overflow-hidden rounded-lg border">
        <div
          aria-live="polite"
          className="flex min-h-10 flex-wrap items-center justify-between gap-2 bg-sunken px-3 py-2"
        >
          <h3 className="font-semibold">{title}</h3>
          {preview && !isHandedOver && <Tally preview={preview} />}
        </div>
        {preview ? (
          <>
            <Lines preview={preview} showAll={showAll} isHandedOver={isHandedOver} />
            <Refused preview={preview} showAll={showAll} />
            {replay && !isInUse && <UnusedActions replay={replay} />}
            <Unseen preview={preview} />
          </>
        ) : (
          <div className="flex min-h-20 flex-col items-center justify-center gap-1 p-3 text-muted">
            <p className="flex items-center gap-2">
              <LoaderCircle aria-hidden className="size-4 motion-safe:animate-spin" />
              Working out who gains and loses what…
            </p>
            <InventoryProgress />
          </div>
        )}
      </div>
    </section>
  )
}
