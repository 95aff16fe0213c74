'use client'

import { createContext, useContext } from 'react'
import type { PolicyType } from '@/lib/policy'
import type { Catalogue } from '@/lib/policy/catalogue'

/** What every part of the editor knows. It is a new object whenever more of the catalogue has loaded. */
export interface EditorEnvironment {
  type: PolicyType
  partition: string
  accountId: string
  /** Absent until it has loaded, and if it cannot be. Everything must still be typeable without it. */
  catalogue?: Catalogue
}

export const EnvironmentContext = createContext<EditorEnvironment | undefined>(undefined)

export function useEnvironment(): EditorEnvironment {
  const environment = useContext(EnvironmentContext)
  if (!environment) throw new Error('useEnvironment needs a policy editor around it.')
  return environment
}
