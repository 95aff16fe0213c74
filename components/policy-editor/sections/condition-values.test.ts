import { expect, it } from 'vitest'
import { describeRange, fromDateInput, toDateInput } from './condition-values'

it.each([
  ['2030-01-31T12:00:59Z', '2030-01-31T12:00:59'],
  ['2030-01-31T01:00:00+02:00', '2030-01-30T23:00'],
  ['2030-01-31', '2030-01-31T00:00'],
  ['2030-02-30', undefined],
  ['2030-01-31T12:00:00.5Z', undefined],
  ['1900000000', undefined],
])('shows the date %s', (value, shown) => expect(toDateInput(value)).toBe(shown))

it('writes a date in UTC, to the second', () => {
  expect(['2030-01-31T12:00', '2030-01-31T12:00:59'].map(fromDateInput)).toEqual([
    '2030-01-31T12:00:00Z',
    '2030-01-31T12:00:59Z',
  ])
})

it.each([
  ['203.0.113.9/24', '203.0.113.0 to 203.0.113.255'],
  ['0.0.0.0/0', '0.0.0.0 to 255.255.255.255'],
  ['2001:db8::/32', 'IPv6'],
  ['203.0.113.256', undefined],
  ['203.0.113.0/33', undefined],
])('describes the range %s', (value, words) => expect(describeRange(value)).toBe(words))
