'use client'

import Link from 'next/link'
import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { Loaded } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { CopyText } from '@/components/ui/copy'
import { Notice } from '@/components/ui/notice'
import { Page } from '@/components/ui/page'
import { Properties, Property } from '@/components/ui/properties'

const QUOTAS = [
  { label: 'Users', name: 'Users', section: 'users' },
  { label: 'Groups', name: 'Groups', section: 'groups' },
  { label: 'Roles', name: 'Roles', section: 'roles' },
  { label: 'Policies', name: 'Policies', section: 'policies' },
  { label: 'Certificates', name: 'ServerCertificates', section: 'certificates' },
] as const

function QuotaCard({
  label,
  href,
  used,
  quota,
}: {
  label: string
  href: string
  used?: number
  quota?: number
}): ReactNode {
  return (
    <Link href={href} className="flex flex-col gap-1 rounded-lg border p-4 hover:bg-sunken">
      <span className="text-muted">{label}</span>
      <span className="text-2xl font-semibold tabular-nums">{used?.toLocaleString('en') ?? 'Unknown'}</span>
      {used !== undefined && quota !== undefined && (
        <>
          <span aria-hidden className="mt-1 h-1 overflow-hidden rounded bg-hover">
            <span className="block h-full bg-accent" style={{ width: `${(100 * used) / quota}%` }} />
          </span>
          <span className="text-xs text-muted">of a quota of {quota.toLocaleString('en')}</span>
        </>
      )}
    </Link>
  )
}

export function OverviewScreen(): ReactNode {
  const { paths, arn, accountId, partition, sandbox } = useAccount()
  return (
    <Page title="Overview">
      {sandbox && (
        <Notice tone="good" title="This is the sandbox: a sample company on your own machine.">
          <p>
            Nothing here reaches AWS. To open a real account, start the console with{' '}
            <code className="font-mono text-xs">--profile NAME</code>.
          </p>
        </Notice>
      )}
      <Properties>
        <Property label="Signed in as" wide>
          <CopyText text={arn} />
        </Property>
        <Property label="Account">
          <CopyText text={accountId} />
        </Property>
        <Property label="Partition">{partition}</Property>
      </Properties>
      <Loaded reading={useRead('summary', {})}>
        {(summary) => (
          <div className="grid grid-cols-2 gap-3 lg:grid-cols-5">
            {QUOTAS.map(({ label, name, section }) => (
              <QuotaCard
                key={name}
                label={label}
                href={paths.list(section)}
                used={summary[name]}
                quota={summary[`${name}Quota`]}
              />
            ))}
          </div>
        )}
      </Loaded>
    </Page>
  )
}
