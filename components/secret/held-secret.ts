'use client'

import { createContext, useContext } from 'react'
import type { NewAccessKey } from '@/lib/model/entities'
import type { KeyTest } from './use-key-test'

export interface HeldSecret {
  key: NewAccessKey
  saved: boolean
  /** The page that shows the secret itself. On any other, it is shown in a dialog. */
  shownOn?: string
}

interface Holder {
  held?: HeldSecret
  hold: (held: HeldSecret | undefined) => void
  test: KeyTest
}

export const HeldSecretContext = createContext<Holder>({ hold: () => undefined, test: { state: 'testing' } })

/** A new key's secret. It lives in this tab's memory alone, above the pages, so that no navigation loses it. */
export function useHeldSecret(): Holder {
  return useContext(HeldSecretContext)
}
