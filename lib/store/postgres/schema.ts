import { refuse } from '@/lib/model/problem'
import type { Session } from './session'

// The schema's version is the number of these that have run. Add to the end, and never change one that was released.
// JSON is kept as text, because jsonb refuses NUL and half a surrogate pair, and reorders keys.
const MIGRATIONS = [
  `create table iamdeck_journal (
     id text primary key,
     account text not null,
     position bigint not null,
     writer bigint,
     intent text not null,
     outcome text,
     ended_at text collate "C"
   );
   create index iamdeck_journal_order on iamdeck_journal (account, position, id);
   create table iamdeck_records (
     account text not null,
     kind text not null,
     key text not null,
     value text,
     position bigserial,
     file_saved_at timestamptz,
     primary key (account, kind, key)
   );
   create index iamdeck_records_present on iamdeck_records (account, kind) where value is not null`,
  // On an imported record: the id of the last entry in its folder's journal at that time.
  'alter table iamdeck_records add column source text',
]

/** Any string as a column can hold it. Most strings stay as they are. */
export const toColumn = (text: string): string => JSON.stringify(text).slice(1, -1)
export const fromColumn = (text: string): string => JSON.parse(`"${text}"`)

/** Refuses a version that this release does not know. */
export async function readVersion(session: Session): Promise<number> {
  const [row] = await session.query<{ version: number }>('select version from iamdeck_schema')
  const version = row?.version ?? 0
  if (version > MIGRATIONS.length) {
    const versions = `The database’s schema has version ${version}, and this release knows ${MIGRATIONS.length} at most.`
    refuse('failed', `${versions} Upgrade IAM Deck.`)
  }
  return version
}

/** All or nothing, and one process at a time. After a failure the session must be ended, which rolls it back. */
export async function migrate(session: Session): Promise<void> {
  const exists = async (): Promise<boolean> => {
    const sql = `select from pg_tables where schemaname = current_schema() and tablename = 'iamdeck_schema'`
    return (await session.query(sql)).length > 0
  }
  // So a role that may not create tables can use ones that are up to date.
  if ((await exists()) && (await readVersion(session)) === MIGRATIONS.length) return

  await session.query('begin isolation level read committed')
  await session.query('select pg_advisory_xact_lock($1)', [session.keyOf('migration')])
  if (!(await exists()))
    await session.query('create table iamdeck_schema (version integer not null); insert into iamdeck_schema values (0)')
  for (const migration of MIGRATIONS.slice(await readVersion(session))) await session.query(migration)
  await session.query('update iamdeck_schema set version = $1', [MIGRATIONS.length])
  await session.query('commit')
}
