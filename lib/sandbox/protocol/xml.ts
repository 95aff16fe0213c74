import type { ApiError } from './errors'

type XmlValue = string | number | boolean | Date | undefined | readonly XmlValue[] | Map<string, number> | XmlObject
export interface XmlObject {
  [element: string]: XmlValue
}

const NAMESPACES = {
  iam: 'https://iam.amazonaws.com/doc/2010-05-08/',
  sts: 'https://sts.amazonaws.com/doc/2011-06-15/',
}
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#xD;' }
// Error messages echo input, which can hold characters that XML cannot carry at all.
const UNSAFE = /[&<>"\u0000-\u0008\u000b-\u001f\ufffe\uffff]/g

function content(value: Exclude<XmlValue, undefined>): string {
  if (typeof value !== 'object') return String(value).replace(UNSAFE, (unsafe) => ESCAPES[unsafe] ?? '\ufffd')
  if (value instanceof Date) return value.toISOString().replace(/\.\d+Z$/, 'Z')
  if (value instanceof Map) return [...value].map(([key, count]) => element('entry', { key, value: count })).join('')
  if (Array.isArray(value)) return value.map((member) => element('member', member)).join('')
  return Object.entries(value)
    .map(([name, child]) => element(name, child))
    .join('')
}

function element(name: string, value: XmlValue): string {
  return value === undefined ? '' : `<${name}>${content(value)}</${name}>`
}

function root(name: string, service: string | undefined, children: XmlObject): string {
  return `<${name} xmlns="${NAMESPACES[service === 'sts' ? 'sts' : 'iam']}">${content(children)}</${name}>\n`
}

export function resultXml(service: string, action: string, result: XmlObject | undefined, requestId: string): string {
  return root(`${action}Response`, service, { [`${action}Result`]: result, ResponseMetadata: { RequestId: requestId } })
}

export function errorXml(service: string | undefined, error: ApiError, requestId: string): string {
  return root('ErrorResponse', service, {
    Error: { Type: error.status >= 500 ? 'Receiver' : 'Sender', Code: error.code, Message: error.message },
    RequestId: requestId,
  })
}
