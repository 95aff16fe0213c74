'use client'

import Link from 'next/link'
import { useRouter } from 'next/navigation'
import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import type { Reading } from '@/components/data/use-read'
import { useRefusal } from '@/components/data/use-refusal'
import { onDemand } from '@/components/ui/on-demand'
import { holderOfCaller } from '@/lib/model/arn'
import type { EntryType } from './name-entry'

const NameEntry = onDemand(async () => (await import('./name-entry')).NameEntry)

/** Under a list that was refused: the way to an entity's own page, which may well be allowed. */
export function OpenByName({ type, list }: { type: EntryType; list: Reading<unknown> }): ReactNode {
  const { paths, arn } = useAccount()
  const router = useRouter()
  if (!useRefusal(list)) return null
  const pageOf = (name: string): string =>
    type === 'policy'
      ? paths.policy(name)
      : type === 'certificate'
        ? paths.certificate(name)
        : paths.holder({ type, name })
  const own = holderOfCaller(arn)
  const hint = own?.type === type && (
    <>
      The console signs in as{' '}
      <Link href={pageOf(own.name)} className="text-accent underline">
        {own.name}
      </Link>
      .
    </>
  )
  return <NameEntry type={type} submitLabel="Open" hint={hint} onEnter={(id) => router.push(pageOf(id))} />
}
