const ISO_WITH_ZONE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d))?$/

/** A date as a `datetime-local` input holds it, in UTC. Nothing for text that the input could not show truly. */
export function toDateInput(value: string): string | undefined {
  if (!ISO_WITH_ZONE.test(value) || Number.isNaN(Date.parse(value))) return undefined
  const day = value.slice(0, 10)
  // Date.parse rolls 30 February over into March.
  if (!new Date(day).toISOString().startsWith(day)) return undefined
  return new Date(value).toISOString().slice(0, 19).replace(/:00$/, '')
}

export function fromDateInput(local: string): string {
  return `${`${local}:00`.slice(0, 19)}Z`
}

export function isNumber(value: string): boolean {
  return /^[+-]?\d+(\.\d+)?$/.test(value)
}

/** The addresses that an IP address or CIDR range covers, in words. Nothing if it is neither. */
export function describeRange(value: string): string | undefined {
  const [, address = '', length] = /^([\da-f.:]+)(?:\/(\d{1,3}))?$/i.exec(value) ?? []
  if (address.includes(':')) {
    return URL.canParse(`http://[${address}]`) && Number(length ?? 128) <= 128 ? 'IPv6' : undefined
  }
  const octets = address.split('.').map(Number)
  const bits = Number(length ?? 32)
  if (!/^\d{1,3}(\.\d{1,3}){3}$/.test(address) || octets.some((octet) => octet > 255) || bits > 32) return undefined
  if (bits === 32) return 'One address'
  const size = 2 ** (32 - bits)
  const first = Math.floor(octets.reduce((sum, octet) => sum * 256 + octet) / size) * size
  const dotted = (number: number): string => [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.')
  return `${dotted(first)} to ${dotted(first + size - 1)}`
}
