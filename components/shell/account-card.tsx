import type { ReactNode } from 'react'
import type { Account, AccountSetup } from '@/components/data/account'
import { Badge } from '@/components/ui/badge'
import { CopyText } from '@/components/ui/copy'

// Green is kept for the sandbox, so that no real account can look like it.
const SANDBOX_HUE = 165
const ACCOUNT_HUES = [25, 55, 80, 250, 295, 345]

export function colourOf(setup: AccountSetup, account: Account | undefined): string {
  if (!setup.sandbox && !account) return 'var(--color-line-strong)'
  const hue = setup.sandbox ? SANDBOX_HUE : ACCOUNT_HUES[Number(account?.accountId) % ACCOUNT_HUES.length]
  return `oklch(0.66 0.17 ${hue ?? 25})`
}

export function AccountCard({ setup, account }: { setup: AccountSetup; account: Account | undefined }): ReactNode {
  return (
    <section
      aria-label="Account"
      style={{ borderLeftColor: colourOf(setup, account) }}
      className="flex min-w-0 flex-wrap items-center gap-x-3 gap-y-0.5 rounded-lg border border-l-4 bg-raised px-2.5 py-2"
    >
      <p className="truncate font-semibold md:w-full" title={account?.arn}>
        {account?.alias ?? setup.label}
      </p>
      <div className="h-5 text-muted md:w-full">{account && <CopyText text={account.accountId} />}</div>
      <div className="flex gap-1 md:mt-0.5">
        {setup.sandbox ? <Badge tone="good">Sandbox</Badge> : <Badge tone="warn">Live account</Badge>}
        {setup.readOnly && <Badge>Read-only</Badge>}
      </div>
    </section>
  )
}
