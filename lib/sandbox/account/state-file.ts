import { mkdirSync, readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import writeFileAtomic from 'write-file-atomic'
import { z } from 'zod'
import { accountSchema, type Account } from './state'

const FORMAT_VERSION = 2
const header = z.object({ formatVersion: z.number() })
const content = z.object({ formatVersion: z.literal([1, FORMAT_VERSION]), account: accountSchema })

function unusable(file: string, problem: string): Error {
  return new Error(`The sandbox state in ${file} ${problem}. Move or delete the file to start a new sandbox.`)
}

/** Gives undefined when there is no file yet. */
export function readStateFile(file: string): Account | undefined {
  let json: unknown
  try {
    json = JSON.parse(readFileSync(file, 'utf8'))
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (code === 'ENOENT') return undefined
    // The parser's message quotes the file, which holds the seed of every secret.
    throw unusable(file, error instanceof SyntaxError ? 'is damaged: it is not JSON' : `cannot be read (${message})`)
  }
  const version = header.safeParse(json).data?.formatVersion
  if (version !== undefined && version > FORMAT_VERSION) {
    throw unusable(file, `was written by a newer IAM Deck (format ${version}; this one reads ${FORMAT_VERSION})`)
  }
  const parsed = content.safeParse(json)
  if (parsed.success) return parsed.data.account
  throw unusable(file, `is damaged: ${parsed.error.issues[0]?.path.join('.') || 'its content'} is missing or invalid`)
}

export function writeStateFile(file: string, account: Account): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
  writeFileAtomic.sync(file, JSON.stringify({ formatVersion: FORMAT_VERSION, account }), { mode: 0o600 })
}
