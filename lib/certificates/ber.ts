export const TAG = { integer: 0x02, bits: 0x03, octets: 0x04, oid: 0x06, sequence: 0x30, set: 0x31, first: 0xa0 }
const CONSTRUCTED = 0x20
const DEEPEST = 32

/** One ASN.1 value, as views of the input. A parser that encodes its tree again can change signed bytes. */
export interface Element {
  tag: number
  raw: Buffer
  content: Buffer
}

export function need<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error('A part of the structure is missing.')
  return value
}

/** The value at the start of `bytes`. */
export function readElement(bytes: Buffer, depth = 0): Element {
  if (depth > DEEPEST) throw new Error('The structure is nested too deeply.')
  const [tag, size] = [bytes.readUInt8(0), bytes.readUInt8(1)]
  // Windows and Java write lengths that run until two zero bytes.
  if (size === 0x80) {
    let end = 2
    while (bytes.readUInt16BE(end) !== 0) end += readElement(bytes.subarray(end), depth + 1).raw.length
    return { tag, raw: bytes.subarray(0, end + 2), content: bytes.subarray(2, end) }
  }
  const start = size < 0x80 ? 2 : 2 + size - 0x80
  const end = start + (size < 0x80 ? size : bytes.readUIntBE(2, size - 0x80))
  if (end > bytes.length) throw new Error('The structure is cut short.')
  return { tag, raw: bytes.subarray(0, end), content: bytes.subarray(start, end) }
}

export function partsOf(element: Element | undefined): Element[] {
  const { tag, content } = need(element)
  if (!(tag & CONSTRUCTED)) throw new Error('The value has no parts.')
  const parts: Element[] = []
  for (let at = 0; at < content.length;) {
    const part = readElement(content.subarray(at))
    parts.push(part)
    at += part.raw.length
  }
  return parts
}

/** An octet string, which BER may split into pieces. */
export function octetsOf(element: Element | undefined): Buffer {
  const { tag, content } = need(element)
  return tag & CONSTRUCTED ? Buffer.concat(partsOf(element).map((piece) => piece.content)) : content
}

export function countOf(element: Element | undefined): number {
  return need(element).content.reduce((value, byte) => value * 256 + byte, 0)
}

export function oidOf(element: Element | undefined): string {
  const arcs: number[] = []
  let arc = 0
  for (const byte of need(element).content.subarray(0, 64)) {
    arc = arc * 128 + (byte & 0x7f)
    if (byte & 0x80) continue
    arcs.push(...(arcs.length > 0 ? [arc] : arc < 80 ? [Math.floor(arc / 40), arc % 40] : [2, arc - 80]))
    arc = 0
  }
  return arcs.join('.')
}
