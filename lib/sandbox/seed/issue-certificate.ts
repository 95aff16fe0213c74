import { loadX509 } from './x509'

export interface Issued {
  pem: string
  subject: string
  keys: CryptoKeyPair
  expiresAt: number
}

interface CertificateRequest {
  commonName: string
  keys: CryptoKeyPair
  notBefore: number
  notAfter: number
  /** Absent for a certificate authority. */
  domains?: string[]
  /** Absent for a self-signed certificate. */
  issuer?: Issued
}

const ALGORITHMS = {
  ec: { name: 'ECDSA', namedCurve: 'P-256' },
  rsa: { name: 'RSASSA-PKCS1-v1_5', modulusLength: 2048, publicExponent: new Uint8Array([1, 0, 1]), hash: 'SHA-256' },
}

export function generateKeys(type: keyof typeof ALGORITHMS): Promise<CryptoKeyPair> {
  return crypto.subtle.generateKey(ALGORITHMS[type], true, ['sign', 'verify'])
}

export async function issueCertificate(request: CertificateRequest): Promise<Issued> {
  const x509 = await loadX509()
  const { commonName, keys, notBefore, notAfter, domains, issuer } = request
  const subject = `O=Example Corp, CN=${commonName}`
  const signingKey = (issuer?.keys ?? keys).privateKey
  const { digitalSignature, keyCertSign, cRLSign } = x509.KeyUsageFlags
  const serverExtensions = (names: string[]): InstanceType<typeof x509.Extension>[] => [
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
    new x509.SubjectAlternativeNameExtension(names.map((value) => ({ type: 'dns' as const, value }))),
  ]
  const certificate = await x509.X509CertificateGenerator.create({
    subject,
    issuer: issuer?.subject ?? subject,
    notBefore: new Date(notBefore),
    notAfter: new Date(notAfter),
    publicKey: keys.publicKey,
    signingKey,
    signingAlgorithm: { name: signingKey.algorithm.name, hash: 'SHA-256' },
    extensions: [
      new x509.BasicConstraintsExtension(!domains, undefined, true),
      new x509.KeyUsagesExtension(domains ? digitalSignature : keyCertSign | cRLSign, true),
      ...(domains ? serverExtensions(domains) : []),
    ],
  })
  return { pem: certificate.toString('pem').trimEnd(), subject, keys, expiresAt: certificate.notAfter.getTime() }
}
