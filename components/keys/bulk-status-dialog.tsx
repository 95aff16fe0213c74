'use client'

import { useQueryClient } from '@tanstack/react-query'
import { useRef, useState, type ReactNode } from 'react'
import { setKeyStatus } from '@/app/[account]/keys/actions'
import { useAccount } from '@/components/data/account'
import { callAction, readsOf } from '@/components/data/call-action'
import { Badge } from '@/components/ui/badge'
import { Button } from '@/components/ui/button'
import { Dialog, DialogFooter } from '@/components/ui/dialog'
import { Notice } from '@/components/ui/notice'
import { useNow } from '@/components/ui/time'
import type { AccessKeyDetail, KeyStatus } from '@/lib/model/entities'
import type { ResolvedKeys } from '@/lib/model/key-list'
import { RECENT_USE_DAYS, usedRecently } from '@/lib/model/keys'
import type { Problem } from '@/lib/model/problem'
import { count } from '@/lib/model/words'
import { KeyLastUse } from './key-facts'

/** Of a longer list, the keys that need a look come first, and the rest are counted. */
const MOST_LISTED = 200
const MOST_NAMED = 5

interface BulkStatusProps extends ResolvedKeys {
  status: KeyStatus
  onClose: (started: boolean) => void
}

function reasonToSkip(key: AccessKeyDetail, status: KeyStatus): string | undefined {
  if (key.status === status) return `Already ${status.toLowerCase()}`
  if (key.own && status === 'Inactive') return 'Skipped: the console’s own'
}

export function BulkStatusDialog({ keys, leftOut, status, onClose }: BulkStatusProps): ReactNode {
  const account = useAccount()
  const queries = useQueryClient()
  const now = useNow()
  const [results, setResults] = useState<Record<string, Problem | 'done'>>({})
  const [phase, setPhase] = useState<'preview' | 'running' | 'ended'>('preview')
  const run = useRef<{ stopped: boolean }>(undefined)
  const verb = status === 'Active' ? 'Reactivate' : 'Deactivate'
  const targets = keys.filter((key) => !reasonToSkip(key, status))
  const isRisky = (key: AccessKeyDetail): boolean =>
    status === 'Inactive' && (!key.lastUse.ok || usedRecently(key.lastUse.value, now))
  const risky = targets.filter(isRisky).length
  const tried = Object.keys(results).length
  const done = Object.values(results).filter((result) => result === 'done').length
  const concernOf = (key: AccessKeyDetail): number =>
    typeof results[key.id] === 'object' ? 2 : Number(isRisky(key) && !reasonToSkip(key, status))
  const listed =
    keys.length > MOST_LISTED ? keys.toSorted((a, b) => concernOf(b) - concernOf(a)).slice(0, MOST_LISTED) : keys

  async function start(): Promise<void> {
    if (run.current) return
    const own = (run.current = { stopped: false })
    setPhase('running')
    for (const { id, userName } of targets) {
      if (own.stopped) break
      const result = await callAction(account, setKeyStatus, { userName, keyId: id, status })
      setResults((earlier) => ({ ...earlier, [id]: result.ok ? 'done' : result.problem }))
    }
    setPhase('ended')
    await queries.invalidateQueries(readsOf(account))
  }

  function close(): void {
    if (phase === 'running' && run.current) run.current.stopped = true
    else onClose(phase === 'ended')
  }

  function markOf(key: AccessKeyDetail): ReactNode {
    const [result, skipped] = [results[key.id], reasonToSkip(key, status)]
    if (result === 'done') return <Badge tone="good">{verb}d</Badge>
    if (result) return <Badge tone="danger">{result.kind === 'unclear' ? 'Outcome unknown' : 'Failed'}</Badge>
    if (skipped || phase === 'ended') return <Badge>{skipped ?? 'Not tried'}</Badge>
    return isRisky(key) && <Badge tone="warn">May be in use</Badge>
  }

  return (
    <Dialog
      wide
      title={`${verb} ${count(targets.length, 'key')}`}
      description="Each change can be undone from Activity."
      onClose={close}
    >
      {phase === 'preview' && risky > 0 && (
        <Notice tone="warn" title={`${count(risky, 'key')} may be in use.`}>
          Whatever used a key in the last {RECENT_USE_DAYS} days is likely to fail without it.
        </Notice>
      )}
      {leftOut.length > 0 && (
        <Notice tone="warn" title={`${count(leftOut.length, 'key')} left out.`}>
          {leftOut.slice(0, MOST_NAMED).map(({ row, reason }) => (
            <p key={row.slot}>
              {row.userName}, created {row.createdAt.slice(0, 10)}: {reason}
            </p>
          ))}
          {leftOut.length > MOST_NAMED && <p>And {leftOut.length - MOST_NAMED} more.</p>}
        </Notice>
      )}
      <ul
        hidden={keys.length === 0}
        aria-label="Keys"
        tabIndex={0}
        className="max-h-80 divide-y overflow-y-auto rounded-lg border"
      >
        {listed.map((key) => {
          const result = results[key.id]
          return (
            <li key={key.id} className="flex flex-wrap items-center gap-x-3 px-3 py-2">
              <span className="w-40 truncate font-medium">{key.userName}</span>
              <span className="font-mono text-xs">{key.id}</span>
              <span className="mr-auto">
                <KeyLastUse iamKey={key} />
              </span>
              {markOf(key)}
              {typeof result === 'object' && (
                <p className="w-full text-xs wrap-anywhere text-danger">{result.message}</p>
              )}
            </li>
          )
        })}
        {keys.length > listed.length && (
          <li className="px-3 py-2 text-muted">And {count(keys.length - listed.length, 'more key')}.</li>
        )}
      </ul>
      {phase === 'running' && (
        <progress aria-label="Progress" value={tried} max={targets.length} className="h-1.5 w-full accent-accent" />
      )}
      {phase === 'ended' && (
        <Notice tone={done === targets.length ? 'good' : 'warn'}>
          {verb}d {done} of {count(targets.length, 'key')}.
        </Notice>
      )}
      <DialogFooter>
        <Button onClick={close}>{{ preview: 'Cancel', running: 'Stop', ended: 'Done' }[phase]}</Button>
        {phase !== 'ended' && (
          <Button
            variant="primary"
            busy={phase === 'running'}
            disabledReason={targets.length ? undefined : 'None of these keys would change.'}
            onClick={start}
          >
            {verb} {count(targets.length, 'key')}
          </Button>
        )}
      </DialogFooter>
    </Dialog>
  )
}
