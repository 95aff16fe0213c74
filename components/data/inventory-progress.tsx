'use client'

import { useEffect, useState, type ReactNode } from 'react'
import { Skeleton } from '@/components/ui/placeholders'
import { count } from '@/lib/model/words'
import { useRead } from './use-read'

const EVERY_MS = 500

/** For a wait that may be a long one: how much of the account has been read. A short wait shows nothing. */
export function InventoryProgress(): ReactNode {
  const [isLong, setLong] = useState(false)
  useEffect(() => {
    const timer = setTimeout(() => setLong(true), EVERY_MS)
    return () => clearTimeout(timer)
  }, [])
  const { data, isFetchedAfterMount } = useRead(
    'inventory-progress',
    {},
    { enabled: isLong, refetchInterval: EVERY_MS },
  )
  if (!data || !isFetchedAfterMount) return null
  const { users, groups, roles, policies } = data
  return (
    <p className="text-xs text-muted tabular-nums">
      Reading the account: {count(users, 'user')}, {count(groups, 'group')}, {count(roles, 'role')} and{' '}
      {count(policies, 'policy', 'policies')} so far
    </p>
  )
}

/** Stands in for an answer that needs the whole account. */
export function InventoryWait({ rows }: { rows: number }): ReactNode {
  return (
    <div className="space-y-2">
      <div className="min-h-4">
        <InventoryProgress />
      </div>
      <Skeleton rows={rows} />
    </div>
  )
}
