import { mkdir, open } from 'node:fs/promises'
import { dirname } from 'node:path'
import { keyOfAccount, type Intent, type JournalAccount, type JournalEntry, type Outcome } from '@/lib/model/journal'
import { parseLine, textOfLine, type JournalLine } from '../journal-line'
import type { Journal } from '../store'
import { linesFromEnd } from './lines'
import { Queues } from '../queues'

const OWNER_ONLY = 0o600
const NEWLINE = 0x0a

/** An editor may have saved the file again with CR for its line ends. JSON holds none of its own. */
const hasCr = (line: string): boolean => line.includes('\r')

/** An append-only JSON Lines file. docs/journal.md describes the format. */
export class JournalFile implements Journal {
  private readonly running = new Set<string>()
  private readonly writes = new Queues()

  /** `copy` gets each line once it is in the file. */
  constructor(
    readonly file: string,
    private readonly copy?: (line: string) => void,
  ) {}

  async begin(intent: Intent): Promise<void> {
    await this.append({ type: 'intent', ...intent })
    this.running.add(intent.id)
  }

  async end(outcome: Outcome): Promise<void> {
    try {
      await this.append({ type: 'outcome', ...outcome })
    } finally {
      this.running.delete(outcome.id)
    }
  }

  async *newestFirst(account: JournalAccount, onUnreadable?: () => void): AsyncIterable<JournalEntry> {
    const wanted = keyOfAccount(account)
    // A change that ends while the file is read has its outcome past where the reading began.
    const wasRunning = new Set(this.running)
    // Read from the end, an outcome comes before its intent.
    const outcomes = new Map<string, Outcome>()
    for await (const lines of linesFromEnd(this.file)) {
      for (const text of lines.some(hasCr) ? lines.flatMap((one) => one.split('\r').reverse()) : lines) {
        const line = parseLine(text)
        if (!line) {
          if (text.trim()) onUnreadable?.()
        } else if (line.type === 'outcome') {
          const { type, ...outcome } = line
          if (!outcomes.has(outcome.id)) outcomes.set(outcome.id, outcome)
        } else {
          const { type, ...intent } = line
          const status = wasRunning.has(intent.id) || this.running.has(intent.id) ? 'running' : 'unknown'
          if (keyOfAccount(intent.account) === wanted) yield { ...intent, status, ...outcomes.get(intent.id) }
          outcomes.delete(intent.id)
        }
      }
    }
  }

  private append(line: JournalLine): Promise<void> {
    return this.writes.run(this.file, async () => {
      await mkdir(dirname(this.file), { recursive: true, mode: 0o700 })
      const handle = await open(this.file, 'a+', OWNER_ONLY)
      try {
        const { size, mode } = await handle.stat()
        if (mode & 0o077) await handle.chmod(OWNER_ONLY)
        // After a crash the last line may be torn, and must not swallow this one.
        const torn = size > 0 && (await handle.read(Buffer.alloc(1), 0, 1, size - 1)).buffer[0] !== NEWLINE
        // One write, which the system keeps whole beside another console's.
        const text = textOfLine(line)
        const bytes = Buffer.from(`${torn ? '\n' : ''}${text}\n`)
        if ((await handle.write(bytes)).bytesWritten < bytes.length) throw new Error('The disk is full.')
        await handle.datasync()
        this.copy?.(text)
      } finally {
        await handle.close()
      }
    })
  }
}
