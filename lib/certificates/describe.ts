import { X509Certificate, type KeyObject } from 'node:crypto'
import { MOST_ITEMS } from './limits'
import { pemBlocks } from './pem'

/** What a certificate says. All of it is public. */
export interface CertificateFacts {
  subject: string
  /** The common name, or else the first domain or the whole subject. */
  title: string
  issuer: string
  alternativeNames: string[]
  /** The hosts that it is for: its DNS names and addresses, or else its common name. */
  domains: string[]
  notBefore: string
  notAfter: string
  keyType: string
  serialNumber: string
  /** SHA-256. */
  fingerprint: string
  selfSigned: boolean
}

const CURVES: Record<string, string> = { prime256v1: 'P-256', secp384r1: 'P-384', secp521r1: 'P-521' }

export function keyTypeOf({ asymmetricKeyType: type, asymmetricKeyDetails }: KeyObject): string {
  const { modulusLength, namedCurve = '' } = asymmetricKeyDetails ?? {}
  return `${type?.toUpperCase() ?? 'Unknown'} ${modulusLength ?? CURVES[namedCurve] ?? namedCurve}`.trim()
}

/** Node lists them with commas, and writes a value as a JSON string where that would be ambiguous. */
function alternativeNamesOf({ subjectAltName }: X509Certificate): { kind: string; value: string }[] {
  return (subjectAltName?.split(', ') ?? []).map((entry) => {
    const colon = entry.indexOf(':')
    const value = entry.slice(colon + 1)
    return { kind: entry.slice(0, colon), value: value.startsWith('"') ? String(JSON.parse(value)) : value }
  })
}

// Node gives undefined for an empty name, whatever its types say. It escapes punctuation, as in `DigiCert\, Inc.`
const oneLine = (name: string | undefined): string =>
  name?.replaceAll('\n', ', ').replace(/\\([,+"\\<>;#= ])/g, '$1') ?? ''

export function describe(x509: X509Certificate): CertificateFacts {
  const names = alternativeNamesOf(x509)
  const isHost = (kind: string): boolean => kind === 'DNS' || kind === 'IP Address'
  const hosts = names.filter(({ kind }) => isHost(kind)).map(({ value }) => value)
  const commonName = [x509.toLegacyObject().subject?.CN ?? []].flat().at(-1)
  const subject = oneLine(x509.subject)
  return {
    subject,
    title: commonName ?? hosts[0] ?? subject,
    issuer: oneLine(x509.issuer),
    alternativeNames: names.map(({ kind, value }) => (isHost(kind) ? value : `${kind}:${value}`)),
    domains: hosts.length === 0 && commonName ? [commonName] : hosts,
    notBefore: new Date(x509.validFrom).toISOString(),
    notAfter: new Date(x509.validTo).toISOString(),
    keyType: keyTypeOf(x509.publicKey),
    serialNumber: x509.serialNumber,
    fingerprint: x509.fingerprint256,
    selfSigned: x509.subject === x509.issuer && x509.verify(x509.publicKey),
  }
}

/** The certificates of a stored body or chain, in order. One that cannot be parsed is null. */
export function describePem(text: string): (CertificateFacts | null)[] {
  const blocks = pemBlocks(Buffer.from(text)).slice(0, MOST_ITEMS)
  if (blocks.length === 0) return text.trim() ? [null] : []
  return blocks.map(({ bytes }) => {
    try {
      return bytes ? describe(new X509Certificate(bytes)) : null
    } catch {
      return null
    }
  })
}
