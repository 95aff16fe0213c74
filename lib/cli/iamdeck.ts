#!/usr/bin/env node
import { CommanderError } from 'commander'
import { createProgram } from './program'

const COULD_NOT_RUN = 2

try {
  await createProgram().parseAsync()
} catch (error) {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : COULD_NOT_RUN)
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`)
  process.exit(COULD_NOT_RUN)
}
