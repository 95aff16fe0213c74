import { createPrivateKey, getCiphers, X509Certificate, type KeyObject } from 'node:crypto'
import { octetsOf, partsOf, readElement, TAG, type Element } from './ber'
import { pkcs12Items, pkcs7Certificates } from './containers'
import { decrypt, unsupported } from './decrypt'
import { describe, type CertificateFacts } from './describe'
import { Unreadable, type Finding } from './findings'
import { MOST_ITEMS, MOST_KEYS } from './limits'
import { Unlocker } from './passphrase'
import { bareBase64, pemBlocks, traditionalPem, type Block } from './pem'

export interface InputFile {
  name: string
  bytes: Uint8Array
}

export interface FoundCertificate {
  file: string
  x509: X509Certificate
  facts: CertificateFacts
}

export interface FoundKey {
  file: string
  key: KeyObject
}

export interface Contents {
  certificates: FoundCertificate[]
  keys: FoundKey[]
  /** The files that hold a signing request. */
  requests: string[]
  problems: Finding[]
  notes: Finding[]
}

const OTHER_FORMATS: [start: string, cause: string][] = [
  ['504b0304', 'is a ZIP archive. Unpack it, and give the files inside.'],
  ['1f8b', 'is a gzip archive. Unpack it, and give the files inside.'],
  ['feedfeed', 'is a Java keystore. Convert it to PKCS#12 with `keytool -importkeystore`.'],
]

function whyUnrecognised(bytes: Buffer): string {
  if (bytes.length === 0) return 'is empty.'
  const other = OTHER_FORMATS.find(([start]) => bytes.toString('hex', 0, 4).startsWith(start))
  return other?.[1] ?? 'holds no certificate or key in PEM, DER, PKCS#7 or PKCS#12, or is cut short.'
}

function asSequence(bytes: Buffer | undefined): Element | undefined {
  try {
    const element = bytes?.[0] === TAG.sequence ? readElement(bytes) : undefined
    return element && partsOf(element).length > 1 ? element : undefined
  } catch {
    return undefined
  }
}

/** A request's signed part ends in its attributes, where a certificate's has at least six fields. */
const isRequest = (signed: Element | undefined): boolean => partsOf(signed).length <= 4

class Reader {
  readonly contents: Contents = { certificates: [], keys: [], requests: [], problems: [], notes: [] }
  private items = 0

  constructor(private readonly unlocker: Unlocker) {}

  get overflowed(): boolean {
    return this.items > MOST_ITEMS || this.contents.keys.length > MOST_KEYS
  }

  readFile(file: string, bytes: Buffer): void {
    const blocks = pemBlocks(bytes)
    for (const block of blocks) {
      this.tryTo(file, `its ${block.label} block`, () => this.readBlock(file, block))
    }
    if (blocks.length > 0) return
    this.tryTo(file, 'it', () => {
      let rest = asSequence(bytes) ? bytes : (bareBase64(bytes) ?? bytes)
      if (!asSequence(rest)) throw new Unreadable('unrecognised-file', whyUnrecognised(bytes))
      // DER files are sometimes joined end to end.
      while (rest[0] === TAG.sequence && !this.overflowed) {
        const element = readElement(rest)
        this.readValue(file, element)
        rest = rest.subarray(element.raw.length)
      }
    })
  }

  private tryTo(file: string, what: string, read: () => void): void {
    if (this.overflowed) return
    try {
      read()
    } catch (error) {
      this.items++
      // A parser's own message could quote a key, and would tell the person nothing.
      const { code, message } =
        error instanceof Unreadable
          ? error
          : new Unreadable('damaged', `cannot be read: ${what} is damaged or cut short.`)
      this.contents.problems.push({ code, message: `${file} ${message}` })
    }
  }

  private readBlock(file: string, { label, bytes, dekInfo }: Block): void {
    // `openssl ecparam -genkey` and some servers' files put these beside the key.
    if (label.endsWith('PARAMETERS') || label === 'X509 CRL') return
    if (label.endsWith('PUBLIC KEY')) return this.notePublicKey(file)
    if (label.startsWith('OPENSSH') || label.startsWith('PGP')) {
      throw new Unreadable('unsupported-key', `holds an SSH or PGP block (${label}), which is not for TLS.`)
    }
    if (!bytes) throw new Error('The block is not whole.')
    if (!dekInfo) return this.readValue(file, readElement(bytes))
    this.items++
    const [cipher = ''] = dekInfo.split(',')
    if (!getCiphers().includes(cipher.toLowerCase())) unsupported(cipher)
    const pem = traditionalPem(label, dekInfo, bytes)
    const key = this.unlocker.unlock((secret) => createPrivateKey({ key: pem, passphrase: secret.bytes }))
    this.contents.keys.push({ file, key })
  }

  /** Goes by the structure, since labels and file extensions are often wrong. */
  private readValue(file: string, element: Element): void {
    this.items++
    if (this.overflowed) return
    const [first, second, third] = partsOf(element)
    const readAll = (items: Element[]): void => items.forEach((item) => this.readValue(file, item))
    const addKey = (type: 'pkcs1' | 'pkcs8' | 'sec1', { raw } = element): void =>
      void this.contents.keys.push({ file, key: createPrivateKey({ key: raw, format: 'der', type }) })

    if (first?.tag === TAG.oid) return readAll(pkcs7Certificates(element))
    if (first?.tag === TAG.integer) {
      if (first.content[0] === 3) return readAll(pkcs12Items(element, this.unlocker))
      if (!third) return this.notePublicKey(file)
      return addKey(second?.tag === TAG.sequence ? 'pkcs8' : second?.tag === TAG.octets ? 'sec1' : 'pkcs1')
    }
    if (second?.tag === TAG.octets) return addKey('pkcs8', decrypt(first, octetsOf(second), this.unlocker))
    if (second?.tag === TAG.bits) return this.notePublicKey(file)
    if (isRequest(first)) return void this.contents.requests.push(file)
    const x509 = new X509Certificate(element.raw)
    this.contents.certificates.push({ file, x509, facts: describe(x509) })
  }

  private notePublicKey(file: string): void {
    this.items++
    this.contents.notes.push({ code: 'public-key', message: `${file} holds a public key, which is not needed.` })
  }
}

/** Everything that the files hold, and why the rest could not be read. */
export function readFiles(files: readonly InputFile[], passphrase?: string): Contents {
  const reader = new Reader(new Unlocker(passphrase))
  for (const { name, bytes } of files) {
    reader.readFile(name, Buffer.from(bytes))
    if (!reader.overflowed) continue
    const message = `With ${name} there are more than ${MOST_ITEMS} items or ${MOST_KEYS} keys. Give one certificate, its chain and its key.`
    return { certificates: [], keys: [], requests: [], notes: [], problems: [{ code: 'too-many', message }] }
  }
  return reader.contents
}
