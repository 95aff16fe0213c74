import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { CodeBlock } from '@/components/ui/code-block'
import { CopyText } from '@/components/ui/copy'
import { download } from '@/components/ui/download'
import { Notice } from '@/components/ui/notice'
import { Section } from '@/components/ui/page'
import { Property } from '@/components/ui/properties'
import type { ReadOutput } from '@/lib/server/reads'
import { AcmPointer } from './acm-pointer'
import { ChainList, Facts } from './facts'

function DownloadButton({ file, parts, children }: { file: string; parts: string[]; children: string }): ReactNode {
  // IAM drops the final line break, without which joined files are not PEM.
  const text = parts.map((part) => `${part.trim()}\n`).join('')
  return (
    <Button size="sm" icon={Download} onClick={() => download(file, text, 'application/x-pem-file')}>
      {children}
    </Button>
  )
}

function Pem({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <details className="space-y-2">
      <summary className="w-fit cursor-pointer text-muted hover:text-ink">{label}</summary>
      <CodeBlock label={label} text={text} />
    </details>
  )
}

export function CertificateSections({ certificate }: { certificate: ReadOutput<'certificate'> }): ReactNode {
  const { name, body, chain, facts, chainFacts } = certificate
  return (
    <>
      <Section
        title="Certificate"
        description={<AcmPointer />}
        actions={
          <DownloadButton file={`${name}.pem`} parts={[body]}>
            Download certificate
          </DownloadButton>
        }
      >
        {facts ? (
          <Facts facts={facts}>
            <Property label="Serial number">
              <CopyText text={facts.serialNumber} />
            </Property>
          </Facts>
        ) : (
          <Notice tone="warn" title="Unknown: what IAM holds cannot be parsed as a certificate." />
        )}
        <Pem label="Certificate PEM" text={body} />
      </Section>
      <Section
        title="Chain"
        description={chain ? undefined : 'No chain was uploaded with this certificate.'}
        actions={
          chain && (
            <>
              <DownloadButton file={`${name}-chain.pem`} parts={[chain]}>
                Download chain
              </DownloadButton>
              <DownloadButton file={`${name}-fullchain.pem`} parts={[body, chain]}>
                Download with certificate
              </DownloadButton>
            </>
          )
        }
      >
        {chain && (
          <>
            <ChainList chain={chainFacts} />
            <Pem label="Chain PEM" text={chain} />
          </>
        )}
      </Section>
    </>
  )
}
