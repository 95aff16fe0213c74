import type { Path, Span } from './json/tree'

/** Only `error` means that IAM would refuse the document. */
export type Severity = 'error' | 'security' | 'warning' | 'suggestion'

export interface Finding extends Span {
  readonly severity: Severity
  /** Stable, one for each rule. */
  readonly code: string
  readonly message: string
  readonly path: Path
  /** From 1. */
  readonly line: number
  /** From 1. */
  readonly column: number
}

/** Thrown for a text that cannot be read as a policy. The message describes the first finding. */
export class PolicyError extends Error {
  override readonly name = 'PolicyError'
  readonly findings: readonly [Finding, ...Finding[]]
  readonly code: string
  readonly line: number
  readonly column: number

  constructor(findings: readonly [Finding, ...Finding[]]) {
    const [{ code, message, line, column }] = findings
    super(`Line ${line}, column ${column}: ${message}`)
    this.findings = findings
    this.code = code
    this.line = line
    this.column = column
  }
}
