import type { z } from 'zod'
import type { Connection } from '@/lib/iam/connection'
import type { NamedType } from '@/lib/model/names'

export interface Target {
  type: NamedType
  name: string
}

export interface Plan<Output> {
  /** What the change does, as a sentence in the past tense. */
  summary: string
  apply: () => Promise<Output>
}

/** One kind of write. */
export interface Change<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  kind: string
  input: Schema
  /** Changes to one target run one after the other. */
  target(input: z.output<Schema>): Target
  /** Reads the target again, and refuses if it is no longer what the person saw. It writes nothing. */
  plan(connection: Connection, input: z.output<Schema>): Promise<Plan<Output>>
}

export function defineChange<Schema extends z.ZodType, Output>(change: Change<Schema, Output>): Change<Schema, Output> {
  return change
}
