import { expect, it } from 'vitest'
import next from '@/next.config'
import { LIMITS, withFiles } from './chosen-files'

const file = (name: string, size: number) => new File([new Uint8Array(size).fill(255)], name)

it('has the limits of the server, and they fit in an action', async () => {
  expect(LIMITS).toEqual((await import('@/lib/certificates/limits')).LIMITS)
  const megabytes = parseInt(String(next.experimental?.serverActions?.bodySizeLimit))
  expect(megabytes * 1024 * 1024).toBeGreaterThan(LIMITS.totalBytes * 1.4)
})

it('keeps the files that fit, under names of their own', async () => {
  const { files, refusals } = await withFiles([], [file('a', 3), file('big', LIMITS.fileBytes + 1), file('a', 0)])
  expect(files).toEqual([
    { name: 'a', size: 3, base64: '////' },
    { name: 'a (2)', size: 0, base64: '' },
  ])
  expect(refusals).toEqual([expect.stringContaining('big is larger than 1 MB')])
})

it('refuses too many files, and too much in all', async () => {
  expect((await withFiles([], Array(21).fill(file('a', 1)))).refusals[0]).toContain('more than 20 files')
  const full = [{ name: 'full', size: LIMITS.totalBytes, base64: '' }]
  expect((await withFiles(full, [file('a', 1)])).refusals[0]).toContain('4 MB')
})
