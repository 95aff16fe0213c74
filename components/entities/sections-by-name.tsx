'use client'

import type { ReactNode } from 'react'
import type { Reading } from '@/components/data/use-read'
import { useRefusal } from '@/components/data/use-refusal'
import { UserKeysSection } from '@/components/keys/user-keys-section'
import { GroupsSection } from '@/components/groups/groups-section'
import { AttachedPoliciesSection } from '@/components/policies/attached-policies-section'
import { InlinePoliciesSection } from '@/components/policies/inline-policies-section'
import { MfaSection } from '@/components/users/mfa-section'
import type { Holder } from '@/lib/model/entities'

/** The parts of a holder's page that need only its name, for an operator who may not read the holder itself. */
export function SectionsByName({ holder, reading }: { holder: Holder; reading: Reading<unknown> }): ReactNode {
  if (!useRefusal(reading)) return null
  return (
    <>
      {holder.type === 'user' && (
        <>
          <UserKeysSection userName={holder.name} />
          <MfaSection userName={holder.name} />
          <GroupsSection userName={holder.name} />
        </>
      )}
      <AttachedPoliciesSection holder={holder} />
      <InlinePoliciesSection holder={holder} />
    </>
  )
}
