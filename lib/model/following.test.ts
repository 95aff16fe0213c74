import { expect, test } from 'vitest'
import { Following } from './following'

test('an entity’s page follows that entity at once, and other changes after a rest', () => {
  const own = { begunAt: 0, tookMs: 100, calls: 1, isOwn: true }
  expect(new Following().after({ agoMs: 100, ownAgoMs: 500 }, 1000)(own)).toBe(true)
  expect(new Following().after({ agoMs: 100, ownAgoMs: 5000 }, 1000)(own)).toBe(false)
  expect(new Following().after({ agoMs: 100 }, 1000)(own)).toBe(false)
  expect(new Following().after({ agoMs: 29_100 }, 30_000)(own)).toBe(true)
  expect(new Following().after({ agoMs: 31_000 }, 30_000)(own)).toBe(false)
})

/** The seconds at which a list is read again, when the account changes just before each of these looks. */
function repeatsOf(tookMs: number, seconds: number[], calls = 1): number[] {
  const following = new Following()
  let begunAt = 0
  return seconds.filter((second) => {
    const isDue = following.after({ agoMs: 100 }, second * 1000)({ begunAt, tookMs, calls, isOwn: false })
    if (isDue) begunAt = second * 1000
    return isDue
  })
}

const upTo = (last: number): number[] => Array.from({ length: last }, (_, at) => at + 1)

test('a quick list follows every change, however many come', () => {
  expect(repeatsOf(1000, upTo(40), 30)).toEqual(upTo(40))
})

test('a slow or costly list follows at once, rests while changes keep coming, and is prompt again afterwards', () => {
  expect(repeatsOf(1500, [...upTo(15), 60, 61])).toEqual([1, 2, 3, 4, 9, 14, 60, 61])
  expect(repeatsOf(100, upTo(20), 80)).toEqual([1, 2, 3, 4, 14])
  expect(repeatsOf(20_000, upTo(40))).toEqual([1, 2, 3, 4, 34])
})
