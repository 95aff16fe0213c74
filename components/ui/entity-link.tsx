import Link from 'next/link'
import type { ReactNode } from 'react'

/** A name that leads to its page. Not prefetched, as a table holds hundreds. */
export function EntityLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Link href={href} prefetch={false} className="font-medium underline-offset-2 hover:text-accent hover:underline">
      {children}
    </Link>
  )
}
