import { createHmac } from 'node:crypto'
import { countOf, need, octetsOf, oidOf, partsOf, readElement, TAG, type Element } from './ber'
import { decrypt, unsupported } from './decrypt'
import { pkcs12Key, PURPOSE, type Unlocker } from './passphrase'

const DATA = '1.2.840.113549.1.7.1'
const SIGNED_DATA = '1.2.840.113549.1.7.2'
const ENCRYPTED_DATA = '1.2.840.113549.1.7.6'
const KEY_BAGS = ['1.2.840.113549.1.12.10.1.1', '1.2.840.113549.1.12.10.1.2']
const CERTIFICATE_BAG = '1.2.840.113549.1.12.10.1.3'
const MAC_HASHES: Record<string, [name: string, length: number]> = {
  '1.3.14.3.2.26': ['sha1', 20],
  '2.16.840.1.101.3.4.2.1': ['sha256', 32],
  '2.16.840.1.101.3.4.2.2': ['sha384', 48],
  '2.16.840.1.101.3.4.2.3': ['sha512', 64],
  '2.16.840.1.101.3.4.2.4': ['sha224', 28],
}

/** A ContentInfo or a bag: a type, and a value in an explicit tag. */
function typed(element: Element | undefined): { type: string; value: Element } {
  const [type, wrapper] = partsOf(element)
  return { type: oidOf(type), value: need(partsOf(wrapper)[0]) }
}

export function pkcs7Certificates(container: Element): Element[] {
  const { type, value } = typed(container)
  if (type !== SIGNED_DATA) throw new Error('This PKCS#7 is not of the kind that holds certificates.')
  return partsOf(partsOf(value).find(({ tag }) => tag === TAG.first))
}

function verifyMac(mac: Element, content: Buffer, unlocker: Unlocker): void {
  const [digestInfo, salt, count] = partsOf(mac)
  const [algorithm, expected] = partsOf(digestInfo)
  const scheme = MAC_HASHES[oidOf(partsOf(algorithm)[0])]
  // With another kind of MAC, decryption still tells a wrong passphrase, and signatures a damaged certificate.
  if (!scheme) return
  const [[hash, length], rounds] = [scheme, count ? countOf(count) : 1]
  unlocker.unlock((secret) => {
    unlocker.spend(rounds)
    const key = pkcs12Key({ hash, secret, salt: octetsOf(salt), rounds }, PURPOSE.mac, length)
    if (!createHmac(hash, key).update(content).digest().equals(octetsOf(expected))) throw new Error('Wrong MAC.')
  })
}

function bagsOf(safe: Element, unlocker: Unlocker): Element[] {
  const { type, value } = typed(safe)
  if (type === DATA) return partsOf(readElement(octetsOf(value)))
  if (type !== ENCRYPTED_DATA) unsupported(type)
  const [, algorithm, data] = partsOf(partsOf(value)[1])
  return partsOf(decrypt(algorithm, octetsOf(data), unlocker))
}

/** The certificates and keys of a PKCS#12 file. A key may still be encrypted. */
export function pkcs12Items(container: Element, unlocker: Unlocker): Element[] {
  const [, safes, mac] = partsOf(container)
  const content = octetsOf(typed(safes).value)
  if (mac) verifyMac(mac, content, unlocker)
  return partsOf(readElement(content))
    .flatMap((safe) => bagsOf(safe, unlocker))
    .map(typed)
    .flatMap(({ type, value }) => {
      if (type === CERTIFICATE_BAG) return [readElement(octetsOf(typed(value).value))]
      return KEY_BAGS.includes(type) ? [value] : []
    })
}
