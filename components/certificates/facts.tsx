import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { CopyText } from '@/components/ui/copy'
import { Properties, Property } from '@/components/ui/properties'
import type { CertificateFacts } from '@/lib/certificates/describe'
import { Expiry } from './expiry'

const exactly = (time: string): string => `${time.slice(0, 10)} ${time.slice(11, 16)} UTC`

export function Facts({ facts, children }: { facts: CertificateFacts; children?: ReactNode }): ReactNode {
  return (
    <Properties>
      <Property label="Subject" wide>
        {facts.subject || 'None'}
      </Property>
      <Property label="Issuer" wide>
        {facts.issuer} {facts.selfSigned && <Badge tone="warn">Self-signed</Badge>}
      </Property>
      <Property label="Alternative names" wide>
        {facts.alternativeNames.join(', ') || 'None'}
      </Property>
      <Property label="Valid from">{exactly(facts.notBefore)}</Property>
      <Property label="Valid until">{exactly(facts.notAfter)}</Property>
      <Property label="SHA-256 fingerprint" wide>
        <CopyText text={facts.fingerprint} />
      </Property>
      <Property label="Key type">{facts.keyType}</Property>
      {children}
    </Properties>
  )
}

/** Issuers, nearest first. */
export function ChainList({ chain }: { chain: (CertificateFacts | null)[] }): ReactNode {
  return (
    <ol aria-label="Chain" className="divide-y rounded-lg border">
      {chain.map((facts, index) => (
        <li key={index} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2">
          <span className="text-xs text-muted tabular-nums">{index + 1}</span>
          {facts ? (
            <>
              <div className="min-w-0 flex-1 basis-48 wrap-anywhere">
                <p>{facts.subject}</p>
                <p className="text-xs text-muted">{facts.selfSigned ? 'Root' : `Issued by ${facts.issuer}`}</p>
              </div>
              <Expiry at={facts.notAfter} />
            </>
          ) : (
            <Badge tone="warn">Unknown: cannot be parsed</Badge>
          )}
        </li>
      ))}
    </ol>
  )
}
