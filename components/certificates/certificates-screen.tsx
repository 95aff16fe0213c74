'use client'

import type { ReactNode } from 'react'
import { useAccount } from '@/components/data/account'
import { failureOf } from '@/components/data/loaded'
import { useRead } from '@/components/data/use-read'
import { CREATED_COLUMN, entityKey, entityText, PATH_COLUMN } from '@/components/entities/columns'
import { EntityLink } from '@/components/ui/entity-link'
import { Page } from '@/components/ui/page'
import { SearchableTable } from '@/components/ui/searchable-table'
import type { Column } from '@/components/ui/table'
import type { ServerCertificate } from '@/lib/model/entities'
import { Expiry } from './expiry'

function CertificateLink({ name }: { name: string }): ReactNode {
  return <EntityLink href={useAccount().paths.certificate(name)}>{name}</EntityLink>
}

const COLUMNS: Column<ServerCertificate>[] = [
  { id: 'name', header: 'Name', sortBy: ({ name }) => name, cell: ({ name }) => <CertificateLink name={name} /> },
  PATH_COLUMN,
  {
    id: 'expiry',
    header: 'Expiry',
    sortBy: ({ expiresAt }) => expiresAt,
    cell: ({ expiresAt }) => <Expiry at={expiresAt} />,
  },
  { ...CREATED_COLUMN, header: 'Uploaded' },
]

export function CertificatesScreen(): ReactNode {
  const certificates = useRead('certificates', {})
  return (
    <Page title="Certificates" description="TLS server certificates stored in IAM, for load balancers and CloudFront.">
      <SearchableTable
        label="Certificates"
        columns={COLUMNS}
        rows={certificates.data}
        failure={failureOf(certificates)}
        rowKey={entityKey}
        searchText={entityText}
        defaultSort="expiry"
        empty="This account has no server certificates."
      />
    </Page>
  )
}
