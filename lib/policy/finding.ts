import type { Path, Span } from './json/tree'

/** Only `error` means that IAM would refuse the document. */
export type Severity = 'error' | 'security' | 'warning' | 'suggestion'

/** Replaces a stretch of text. */
export interface Edit extends Span {
  readonly text: string
}

/** A certain repair. The edits do not overlap, and their offsets are those of the text that was checked. */
export interface Fix {
  readonly title: string
  readonly edits: readonly Edit[]
}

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
  readonly fix?: Fix
}

export function applyFix(text: string, fix: Fix): string {
  let result = ''
  let done = 0
  for (const edit of [...fix.edits].sort((a, b) => a.offset - b.offset)) {
    result += text.slice(done, edit.offset) + edit.text
    done = edit.offset + edit.length
  }
  return result + text.slice(done)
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
