const EPOCH = /^[+-]?\d{1,19}$/
const DAY = /^[+-]?(\d{1,9})(?:-(\d\d?)(?:-(\d\d?))?)?$/
const TIME = /^(?:(\d\d?)(?::(\d\d?)(?::(\d\d?))?)?(?:[.,]\d{1,9})?)?(?:z|[+-](\d\d)(?::?(\d\d))?)?$/i

function isDay(text: string): boolean {
  const [matched, year, month = '1', day = '1'] = DAY.exec(text) ?? []
  if (!matched) return false
  // The calendar repeats every 400 years, which keeps any year within Date's range.
  const date = new Date(Date.UTC(2000 + (Number(year) % 400), Number(month) - 1, Number(day)))
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day)
}

function isTime(text: string): boolean {
  const [matched, ...fields] = TIME.exec(text) ?? []
  return matched !== undefined && [23, 59, 59, 23, 59].every((most, index) => Number(fields[index] ?? 0) <= most)
}

/** IAM takes a 64-bit epoch, or ISO 8601 in which the smaller fields and leading zeros are optional. */
export function isPolicyDate(text: string): boolean {
  if (EPOCH.test(text)) return BigInt.asIntN(64, BigInt(text)) === BigInt(text)
  const [day = '', time = '', ...extra] = text.split(/t/i)
  return extra.length === 0 && isDay(day) && isTime(time)
}
