'use client'

import { createContext, useContext } from 'react'
import type { NewAccessKey } from '@/lib/model/entities'

export interface HeldSecret {
  key: NewAccessKey
  saved: boolean
  /** The page that shows the secret itself. On any other, it is shown in a dialog. */
  shownOn?: string
}

type Holder = [held: HeldSecret | undefined, hold: (held: HeldSecret | undefined) => void]

export const HeldSecretContext = createContext<Holder>([undefined, () => undefined])

/** A new key's secret. It lives in this tab's memory alone, above the pages, so that no navigation loses it. */
export function useHeldSecret(): Holder {
  return useContext(HeldSecretContext)
}
