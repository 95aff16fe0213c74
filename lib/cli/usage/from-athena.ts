import { askAthena, factsOfTable } from '@/lib/account/evidence/athena'
import { usageSince } from '@/lib/account/evidence/trail-reading'
import type { ScanProgress } from '@/lib/model/trail'
import { chooseAccount } from '../common/connection'
import { withAccount } from '../common/with-account'
import type { Gathered, UsageOptions } from './types'

export async function gatherFromAthena(
  options: UsageOptions,
  cacheFolder: string | undefined,
  show: (progress: ScanProgress) => void,
): Promise<Gathered> {
  return withAccount(await chooseAccount(options), options.dataDir, async (connection) => {
    const since = options.since ?? usageSince(connection.now())
    const { answer, wasKept } = await askAthena(connection, connection.settings.athena!, {
      since,
      period: options.period,
      withoutResources: true,
      cacheFolder,
      onProgress: (bytesScanned) => show({ filesDone: 0, files: 0, events: 0, bytesScanned }),
    })
    const { summary, scan, notes, leftOut } = answer
    const [{ accountId }, { gap }] = await Promise.all([connection.identity(), factsOfTable(connection, answer, since)])
    const whyEmpty = `Only the events of account ${accountId} since ${since.slice(0, 10)} were asked for.`
    return {
      summary,
      athena: { ...scan, wasKept },
      notes: [...notes, summary.events === 0 && whyEmpty, leftOut, gap].filter((note) => typeof note === 'string'),
    }
  })
}
