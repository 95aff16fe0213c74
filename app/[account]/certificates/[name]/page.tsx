import type { ReactNode } from 'react'
import { CertificateScreen } from '@/components/certificates/certificate-screen'
import { fromSegment } from '@/lib/model/paths'

export default async function CertificatePage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  return <CertificateScreen name={fromSegment((await params).name)} />
}
