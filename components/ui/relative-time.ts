const DAY = 86_400
const words = new Intl.RelativeTimeFormat('en', { numeric: 'always' })

/** Counts in days up to two years, because rules about keys and certificates are stated in days. */
export function relativeTime(time: number, now: number): string {
  const seconds = (time - now) / 1000
  const distance = Math.abs(seconds)
  if (distance < 60) return 'just now'
  if (distance < 3600) return words.format(Math.trunc(seconds / 60), 'minute')
  if (distance < DAY) return words.format(Math.trunc(seconds / 3600), 'hour')
  if (distance < 731 * DAY) return words.format(Math.trunc(seconds / DAY), 'day')
  return words.format(Math.trunc(seconds / (365.25 * DAY)), 'year')
}
