export const PARTITIONS: readonly string[] = [
  'aws',
  'aws-cn',
  'aws-us-gov',
  'aws-iso',
  'aws-iso-b',
  'aws-iso-e',
  'aws-iso-f',
  'aws-eusc',
]

/**
 * Up to six fields: `arn`, partition, service, region, account and resource. The resource keeps its colons, and so
 * does a variable such as `${aws:PrincipalAccount}`.
 */
export function splitArn(arn: string): string[] {
  const fields: string[] = []
  const lastBrace = arn.lastIndexOf('}')
  let start = 0
  for (let at = 0; at < arn.length && fields.length < 5; at++) {
    if (at < lastBrace && arn.startsWith('${', at)) {
      at = arn.indexOf('}', at)
    } else if (arn[at] === ':') {
      fields.push(arn.slice(start, at))
      start = at + 1
    }
  }
  return [...fields, arn.slice(start)]
}
