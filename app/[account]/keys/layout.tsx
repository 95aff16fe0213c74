import type { ReactNode } from 'react'
import { KeyScope } from '@/components/data/key-scope'

export default function KeysLayout({ children }: { children: ReactNode }): ReactNode {
  return <KeyScope>{children}</KeyScope>
}
