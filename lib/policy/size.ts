/** The size that IAM counts against its quotas. Whitespace is free, even inside strings. */
export function policySize(text: string): number {
  return text.replace(/[ \t\r\n]+/g, '').length
}
