import { count } from '@/lib/model/words'
import { databaseUrl } from '@/lib/store/open'
import { importFolder } from '@/lib/store/postgres/import'
import { dataFolder } from '../common/data-folder'
import { printJson, printLines } from '../common/output'

const MOST_NAMED = 50

export interface ImportOptions {
  dataDir?: string
  json?: boolean
}

export async function runImport({ dataDir, json }: ImportOptions): Promise<void> {
  const url = databaseUrl()
  if (!url) throw new Error('Set IAMDECK_DATABASE_URL to the database, as postgres://USER:PASSWORD@HOST:5432/DATABASE.')
  const folder = dataFolder(dataDir)
  const report = await importFolder(url, folder)
  const { location, entries, records, damaged } = report
  process.exitCode = damaged.length > 0 ? 1 : 0
  if (json) return printJson({ folder, ...report })

  const lines = [
    `Imported ${folder} into ${location}.`,
    `Journal entries: ${entries.read} read, ${entries.added} new.`,
    `Records: ${records.read} read, ${records.written} written, ${records.kept} newer in the database and left so.`,
  ]
  if (records.removed > 0) lines.push(`Removed ${count(records.removed, 'record')} that the folder no longer has.`)
  if (damaged.length > 0) lines.push(`Left out ${count(damaged.length, 'damaged part')}:`)
  for (const { file, line, reason } of damaged.slice(0, MOST_NAMED))
    lines.push(`  ${file}${line ? `, line ${line}` : ''}: ${reason}`)
  if (damaged.length > MOST_NAMED) lines.push('  --json names them all.')
  await printLines(lines)
}
