import { readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { directReads } from './direct-reads'
import { setRuntime } from './runtime'

const request = vi.hoisted(() => ({ headers: new Headers() }))
vi.mock('next/headers', () => ({ headers: async () => request.headers }))

const root = join(import.meta.dirname, '..', '..')
const sources = ['app', 'components', 'lib'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.test)\.[jt]sx?$/.test(file))
    .map((file) => join(root, folder, file)),
)
const actionFiles = sources.filter((file) => /['"]use server['"]/.test(readFileSync(file, 'utf8')))
const routeFiles = sources.filter((file) => /[\\/]route\.[jt]sx?$/.test(file))

const HOST = '127.0.0.1:4280'
setRuntime({ host: '127.0.0.1', port: 4280, token: 'token', readOnly: false, dataDir: '', connections: [] })

async function exportedFunctions(file: string) {
  const found = Object.entries(await import(file)).filter(([, value]) => typeof value === 'function')
  expect(found).not.toEqual([])
  return found as [string, (...args: unknown[]) => Promise<Response>][]
}

// These call each action and handler with no proxy in front, so one that is added without the guard fails here.
describe('a caller who is not signed in', () => {
  it('is tried on every file that serves requests', () => {
    expect(actionFiles.map((file) => basename(dirname(file))).sort()).toEqual(['[account]', 'certificates', 'keys'])
    expect(routeFiles.length).toBeGreaterThan(1)
  })

  it.each(actionFiles)('is refused by each action in %s', async (file) => {
    // An action declared inside a function is not exported, and would escape this test.
    expect(readFileSync(file, 'utf8').match(/['"]use server['"]/g)).toHaveLength(1)
    expect(readFileSync(file, 'utf8')).toMatch(/^'use server'/)
    request.headers = new Headers({ host: HOST, origin: `http://${HOST}` })
    for (const [name, action] of await exportedFunctions(file)) {
      const result = await action({ slug: 'sandbox', accountId: '111122223333' }, {})
      expect(result, name).toMatchObject({ ok: false, problem: { kind: 'signed-out' } })
    }
  })

  it.each(routeFiles)('is refused by each handler in %s', async (file) => {
    request.headers = new Headers({ host: HOST })
    for (const [name, handler] of await exportedFunctions(file)) {
      const params = Promise.resolve({ account: 'sandbox', read: 'users' })
      const response = await handler(new Request(`http://${HOST}/`, { headers: request.headers }), { params })
      expect(response.status, name).toBe(401)
    }
  })

  it('is refused by the reads that the web server answers without Next', async () => {
    await Promise.all(routeFiles.map((file) => import(file)))
    const ask = (headers, name = 'users') => directReads.answer(new Headers(headers), 'sandbox', name, {})
    expect(await ask({ host: HOST })).toMatchObject({ status: 401, body: { problem: { kind: 'signed-out' } } })
    expect(await ask({ host: 'elsewhere.example' })).toMatchObject({ status: 403 })
    expect(ask({ host: HOST }, 'activity-export')).toBeUndefined()
  })
})
