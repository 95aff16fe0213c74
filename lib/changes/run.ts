import type { z } from 'zod'
import type { Connection } from '@/lib/iam/connection'
import type { Change } from './change'
import { parseInput } from './inputs'
import type { Turns } from './turns'

export interface ChangeContext {
  connection: Connection
  turns: Turns
}

export interface Done<Output> {
  summary: string
  output: Output
}

export async function runChange<Schema extends z.ZodType, Output>(
  { connection, turns }: ChangeContext,
  change: Change<Schema, Output>,
  rawInput: unknown,
): Promise<Done<Output>> {
  const input = parseInput(change.input, rawInput)
  const { accountId } = await connection.identity()
  const { type, name } = change.target(input)
  // A second tab's plan must see what the first tab's change did.
  return turns.take(`${accountId}/${type}/${name.toLowerCase()}`, async () => {
    const plan = await change.plan(connection, input)
    return { summary: plan.summary, output: await plan.apply() }
  })
}
