const LONGEST_NAME = 128

/** The domain and the month of expiry, so that a renewal can stand beside the certificate that it replaces. */
export function suggestName({ domains, notAfter }: { domains: string[]; notAfter: string }): string {
  const month = `-${notAfter.slice(0, 7)}`
  const domain = (domains[0] ?? 'certificate').replace(/^\*/, 'wildcard').replace(/[^\w+=,.@-]+/g, '-')
  return domain.slice(0, LONGEST_NAME - month.length) + month
}
