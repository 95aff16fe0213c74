'use client'

import { useQueryClient } from '@tanstack/react-query'
import { useEffect, useRef, useState } from 'react'
import { deleteHolder, removeDependant } from '@/app/[account]/actions'
import { useAccount } from '@/components/data/account'
import { callAction, readsOf } from '@/components/data/call-action'
import { useChange } from '@/components/data/use-change'
import { useRead, type Reading } from '@/components/data/use-read'
import type { Entity, HolderType } from '@/lib/model/entities'
import type { Problem } from '@/lib/model/problem'
import {
  dependantsIn,
  describeDependant,
  isKnownGone,
  unseenAmong,
  type Dependant,
  type KindListing,
} from '@/lib/model/removal'

interface Progress {
  removed: Dependant[]
  /** The step that is running, or that failed. */
  at?: Dependant
  problem?: Problem
  warnings: string[]
}

export interface Removal extends Progress {
  reading: Reading<unknown>
  /** Absent until it has been read for this dialog. */
  listing?: KindListing[]
  refusal?: string
  /** True once a write has been sent. */
  begun: boolean
  busy: boolean
  run: () => Promise<void>
}

function changedSince(unseen: Dependant[]): Problem {
  return {
    kind: 'changed',
    message: `New or changed since the list was shown: ${unseen.map(describeDependant).join(', ')}.`,
    advice: 'Nothing was changed by this attempt. The list is up to date now: look at it, then decide again.',
  }
}

/** Works through what the person was shown, one change at a time, and then deletes the entity. */
export function useRemoval(type: HolderType, seen: Entity): Removal {
  const account = useAccount()
  const queries = useQueryClient()
  const [busy, setBusy] = useState(false)
  const [begun, setBegun] = useState(false)
  const [progress, setProgress] = useState<Progress>({ removed: [], warnings: [] })
  const reading = useRead('dependants', { type, name: seen.name }, { staleTime: 0 })
  const last = useChange(deleteHolder, { goTo: () => account.paths.list(`${type}s`) })
  // State lags a render behind, and a double click fits in between. Leaving the page stops the work.
  const running = useRef(false)
  useEffect(() => () => void (running.current = false), [])

  const { listing, refusal } = (reading.isFetchedAfterMount && reading.data) || {}
  const { at, problem } = progress
  const wentAfterAll = at && problem?.kind === 'unclear' && listing && isKnownGone(listing, at)
  const removed = wentAfterAll ? [...progress.removed, at] : progress.removed

  /** Gives all that has been removed, once nothing that was shown is left. */
  async function removeShown(shown: KindListing[]): Promise<Dependant[] | undefined> {
    let state: Progress = { removed, warnings: progress.warnings }
    const update = (change: Partial<Progress>): undefined => void setProgress((state = { ...state, ...change }))
    update({})
    const { data, error } = await reading.refetch()
    if (error || !data) return update({ problem: error?.problem })
    const left = dependantsIn(data.listing, removed)
    const unseen = unseenAmong(left, dependantsIn(shown))
    if (unseen.length > 0) return update({ problem: changedSince(unseen) })
    setBegun(true)
    for (const dependant of left) {
      if (!running.current) return
      update({ at: dependant })
      const result = await callAction(account, removeDependant, { type, seen, dependant })
      if (!result.ok) return update({ problem: result.problem })
      const warnings = state.warnings.concat(result.value.warning ?? [])
      update({ at: undefined, removed: [...state.removed, dependant], warnings })
    }
    return state.removed
  }

  async function run(): Promise<void> {
    if (running.current || !listing) return
    running.current = true
    setBusy(true)
    const all = await removeShown(listing)
    if (all && running.current) await last.run({ type, seen, removed: all })
    else await queries.invalidateQueries(readsOf(account))
    running.current = false
    setBusy(false)
  }

  const working = busy || last.busy
  return {
    ...progress,
    removed,
    problem: problem ?? (working ? undefined : last.problem),
    reading,
    listing,
    refusal,
    begun,
    busy: working,
    run,
  }
}
