import type { ReactNode } from 'react'

export function AcmPointer(): ReactNode {
  return (
    <>
      IAM never renews a certificate. Those issued by{' '}
      <a
        href="https://docs.aws.amazon.com/acm/latest/userguide/"
        target="_blank"
        rel="noreferrer"
        className="underline"
      >
        AWS Certificate Manager
      </a>{' '}
      can renew themselves.
    </>
  )
}
