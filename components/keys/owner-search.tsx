'use client'

import { useQueryState } from 'nuqs'
import { useEffect, type ReactNode } from 'react'
import { failureOf } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import type { UserKeys } from '@/lib/model/key-list'
import { findKeyId } from '@/lib/model/keys'
import { UnknownOwner } from './unknown-owner'

/** The report has no ids, so a search for a whole id asks IAM for its owner, whose rows are then read live. */
export function OwnerSearch({ learn }: { learn: (users: readonly UserKeys[]) => void }): ReactNode {
  const [query] = useQueryState('q', { defaultValue: '' })
  const id = findKeyId(query)
  const owner = useRead('key-owner', { id: id ?? '' }, { enabled: id !== undefined })
  const name = owner.data?.key?.userName
  const keys = useRead('checked-keys', { names: name ? [name] : [] }, { enabled: name !== undefined })
  useEffect(() => void (keys.data && learn(keys.data)), [keys.data, learn])

  if (owner.isLoading || keys.isLoading)
    return (
      <p role="status" className="text-muted">
        Asking IAM whose key this is…
      </p>
    )
  if (owner.data?.owner === 'unknown') return <UnknownOwner />
  return failureOf(owner) ?? failureOf(keys)
}
