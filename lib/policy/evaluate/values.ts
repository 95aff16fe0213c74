import ipaddr from 'ipaddr.js'

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
const MOMENT =
  /^(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?(?:t(\d\d?)?(?::(\d\d?)(?::(\d\d?(?:[.,]\d+)?))?)?(?:z|([+-])(\d\d):?(\d\d)?)?)?$/i

/** NaN for what is not one, which no comparison holds for. */
export function readNumber(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN
}

/** Milliseconds, from epoch seconds or ISO 8601. A time without a zone is UTC, not this machine's. */
export function readMoment(text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text) * 1000
  const fields = MOMENT.exec(text)
  if (!fields) return NaN
  const [, year, month = 1, day = 1, hour = 0, minute = 0, second = '0', sign, zoneHour = 0, zoneMinute = 0] = fields
  const zone = (sign === '-' ? -1 : 1) * (+zoneHour * 60 + +zoneMinute)
  const start = Date.UTC(Number(year), +month - 1, +day, +hour, +minute - zone)
  return start + Math.round(Number(second.replace(',', '.')) * 1000)
}

export interface AddressRange {
  bits: 32 | 128
  first: bigint
  last: bigint
}

/** An address, or a range in CIDR notation. */
export function readRange(text: string): AddressRange | undefined {
  const [address = '', prefix, ...extra] = text.split('/')
  if (extra.length > 0 || !(ipaddr.IPv4.isValidFourPartDecimal(address) || ipaddr.IPv6.isValid(address))) return
  const bytes = ipaddr.parse(address).toByteArray()
  const bits = bytes.length === 4 ? 32 : 128
  if (prefix !== undefined && !(/^\d{1,3}$/.test(prefix) && Number(prefix) <= bits)) return
  const host = (1n << BigInt(bits - Number(prefix ?? bits))) - 1n
  const value = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n)
  return { bits, first: value & ~host, last: value | host }
}

export function writeAddress(bits: AddressRange['bits'], value: bigint): string {
  const bytes = Array.from({ length: bits / 8 }, (_, at) => Number((value >> BigInt(bits - 8 - at * 8)) & 0xffn))
  return ipaddr.fromByteArray(bytes).toString()
}
