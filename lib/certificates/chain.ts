import type { X509Certificate } from 'node:crypto'
import { LONGEST_CHAIN } from './limits'
import type { FoundCertificate } from './read-files'

const keyOf = ({ publicKey }: X509Certificate): Buffer => publicKey.export({ format: 'der', type: 'spki' })

export function isNamedIssuer(issuer: FoundCertificate, { x509 }: FoundCertificate): boolean {
  return x509.issuer === issuer.x509.subject || x509.checkIssued(issuer.x509)
}

export function isCurrent({ facts }: FoundCertificate, now: Date): boolean {
  return new Date(facts.notBefore) <= now && now <= new Date(facts.notAfter)
}

/** Current ones first, then those that last longest. The order of the files never decides. */
export function bestFirst(certificates: FoundCertificate[], now: Date): FoundCertificate[] {
  return [...certificates].sort(
    (a, b) =>
      Number(isCurrent(b, now)) - Number(isCurrent(a, now)) ||
      b.facts.notAfter.localeCompare(a.facts.notAfter) ||
      a.facts.fingerprint.localeCompare(b.facts.fingerprint),
  )
}

/** The leaf's issuers, nearest first, each proved by its signature. `candidates` come best first. */
export function chainOf(leaf: FoundCertificate, candidates: FoundCertificate[]): FoundCertificate[] {
  const path = [leaf]
  // Authorities that sign each other would lead round in a circle.
  const isOnPath = ({ x509 }: FoundCertificate): boolean =>
    path.some((link) => link.x509.subject === x509.subject && keyOf(link.x509).equals(keyOf(x509)))
  for (let last = leaf; !last.facts.selfSigned && path.length <= LONGEST_CHAIN;) {
    const issuer = candidates.find(
      (candidate) =>
        isNamedIssuer(candidate, last) && !isOnPath(candidate) && last.x509.verify(candidate.x509.publicKey),
    )
    if (!issuer) break
    path.push(issuer)
    last = issuer
  }
  return path.slice(1)
}
