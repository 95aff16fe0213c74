import type { ReactNode } from 'react'
import type { Principal, Statement } from '@/lib/policy'
import { Section } from './section'

function Principals({ title, principals }: { title: string; principals: readonly Principal[] }): ReactNode {
  if (principals.length === 0) return null
  return (
    <Section title={title}>
      <ul className="font-mono text-xs wrap-anywhere">
        {principals.map(({ type, id }, index) => (
          <li key={index}>{type === '*' ? '* (everyone)' : `${type}: ${id}`}</li>
        ))}
      </ul>
    </Section>
  )
}

/** Read-only, so that a card never hides to whom its statement applies. */
export function PrincipalsSection({ statement }: { statement: Statement }): ReactNode {
  return (
    <>
      <Principals title="Principals" principals={statement.principals} />
      <Principals title="All principals except" principals={statement.notPrincipals} />
    </>
  )
}
